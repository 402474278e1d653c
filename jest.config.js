// Tests load the built package, so they exercise what ships.
module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.js"],
  transform: {},
  testTimeout: 120_000,
};
