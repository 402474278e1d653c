const { testCaching, testWatching } = require("./support/matrix");

describe("with the preset alone", () => {
  describe("the disk cache follows", () => testCaching("jest"));
  describe("watch mode follows", () => testWatching("jest"));
});

describe("with annocracy/jest", () => {
  describe("the disk cache follows", () => testCaching("jest", { adapter: true }));
  describe("watch mode follows, in band too", () => testWatching("jest", { adapter: true, inBand: true }));
});
