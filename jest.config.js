// Tests load the built package, so they exercise what ships.
module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.js"],
  // These need Chromium or the npm registry, so each has an npm script of its own.
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(browser|babel8|packaging)/"],
  transform: {},
  testTimeout: 120_000,
};
