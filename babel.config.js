// Builds examples/media-player. Babel's environment names the device: `BABEL_ENV=old-tv`, or the `envName` option.
const path = require("node:path");
const { devicePreset } = require("annocracy/presets");
const { loadEngine } = require("annocracy/rules");

const config = path.join(__dirname, "examples/media-player/annocracy.config.json");

// What the player never relies on. Without these, an old engine's helpers outweigh the player itself.
const assumptions = {
  iterableIsArray: true,
  noClassCalls: true,
  noDocumentAll: true,
  setClassMethods: true,
  setPublicClassFields: true,
  setSpreadProperties: true,
};

const entryFor = (device) => ({
  assumptions,
  presets: [
    devicePreset(device, { config }),
    ["@babel/preset-env", { targets: loadEngine({ config }).build(device).targets, bugfixes: true }],
    ["@babel/preset-typescript", { jsxPragma: "h" }],
    ["@babel/preset-react", { runtime: "classic", pragma: "h" }],
  ],
});

module.exports = {
  env: {
    "old-tv": entryFor("old-tv"),
    "new-tv": entryFor("new-tv"),
    desktop: entryFor("desktop"),
  },
};
