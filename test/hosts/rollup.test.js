const { testCaching, testWatching } = require("./support/matrix");

// Its clean builds go through @rollup/plugin-babel with the preset, and no adapter.
const BESIDE_BABEL = { use: "both", clean: { use: "preset" } };

describe("annocracy/rollup", () => {
  describe("watch mode follows", () => testWatching("rollup"));
  describe("the `cache` option follows", () => testCaching("rollup"));
});

describe("annocracy/rollup with no device, beside the preset in @rollup/plugin-babel", () => {
  describe("watch mode follows", () => testWatching("rollup", BESIDE_BABEL));
  describe("the `cache` option follows", () => testCaching("rollup", BESIDE_BABEL));
});
