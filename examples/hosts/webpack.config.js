// npx webpack
const path = require("node:path");
const { devicePreset } = require("annocracy/presets");

module.exports = ["kiosk", "tablet"].map((device) => ({
  name: device,
  mode: "production",
  entry: "./src/main.js",
  output: { path: path.join(__dirname, "build/webpack", device) },
  module: { rules: [{ test: /\.js$/, loader: "babel-loader", options: { presets: [devicePreset(device)] } }] },
}));
