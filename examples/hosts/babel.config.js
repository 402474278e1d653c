// ANNOCRACY_DEVICE=kiosk npx babel src --out-dir build/babel
module.exports = {
  // Outside this repository, "annocracy/preset" needs no `require.resolve`.
  presets: [require.resolve("annocracy/preset"), "@babel/preset-env"],
};
