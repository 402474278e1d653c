// node babel.js [DEVICE]: reads and transforms every file below src/, with the preset or with no plugin at all.
const fs = require("node:fs");
const path = require("node:path");
const babel = require("@babel/core");

const device = process.argv[2];
const presets = device ? [[require.resolve("annocracy/preset"), { device, missedInlines: "error" }]] : [];

for (const name of fs.readdirSync("src", { recursive: true })) {
  if (!name.endsWith(".js")) continue;
  const { code } = babel.transformFileSync(path.join("src", name), {
    presets,
    configFile: false,
    babelrc: false,
    compact: false,
  });
  if (device && code.includes("@Existence")) throw new Error(`${name} was not built`);
}
