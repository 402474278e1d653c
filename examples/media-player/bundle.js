const fs = require("node:fs");
const path = require("node:path");
const { promisify } = require("node:util");
const webpack = require("webpack");
const configs = require("./webpack.config");

/** Bundles the player for each device into a folder below `out`, and gives those folders by device. */
async function bundle(out) {
  const folders = Object.fromEntries(configs.map(({ name }) => [name, path.join(out, name)]));
  const stats = await promisify(webpack)(
    configs.map((config) => ({ ...config, output: { path: folders[config.name] } })),
  );
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  for (const folder of Object.values(folders)) {
    fs.copyFileSync(path.join(__dirname, "index.html"), path.join(folder, "index.html"));
  }
  return folders;
}

module.exports = { bundle };
