const path = require("node:path");
const { loadEngine } = require("annocracy/rules");

const REPOSITORY = path.join(__dirname, "../..");
const engine = loadEngine({ cwd: __dirname });

module.exports = engine.configuredDevices().map((device) => ({
  name: device,
  mode: "production",
  // The minifier must not bring back syntax that the device lacks.
  target: `browserslist:${engine.build(device).browsers.join(", ")}`,
  context: __dirname,
  entry: { page: "./src/page.ts", main: "./src/main.ts" },
  output: { path: path.join(__dirname, "build", device) },
  devtool: "source-map",
  resolve: { extensions: [".ts", ".tsx"] },
  module: {
    // `envName` picks the device's entry in the repository's babel.config.js.
    rules: [{ test: /\.tsx?$/, loader: "babel-loader", options: { cwd: REPOSITORY, envName: device } }],
  },
}));
