// node bench/webpack.js [FILES]: what the preset and annocracy/webpack cost webpack. Prints a table of docs/performance.md.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { promisify } = require("node:util");
const { AnnocracyPlugin } = require("annocracy/webpack");
const webpack = require("webpack");
const { removeScratch } = require("../test/support/scratch");
const { now, settings, times } = require("./support/measure");
const { generatedProject, nameOf } = require("./support/projects");

const WAYS = ["babel-loader alone", "the preset", "annocracy/webpack"];
const OPTIONS = { device: "some" };

function configOf(way, root) {
  const presets = way === "the preset" ? [[require.resolve("annocracy/preset"), OPTIONS]] : [];
  return {
    mode: "development",
    context: root,
    entry: "./src/all.js",
    output: { path: path.join(root, "dist") },
    cache: { type: "filesystem", cacheDirectory: path.join(root, ".cache") },
    module: { rules: [{ test: /\.js$/, loader: require.resolve("babel-loader"), options: { cwd: root, presets } }] },
    plugins: way === "annocracy/webpack" ? [new AnnocracyPlugin(OPTIONS)] : [],
  };
}

function figuresOf(stats, started) {
  if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
  const { modules, builtModules } = stats.compilation;
  return { time: now() - started, built: [...modules].filter((module) => builtModules.has(module)).length };
}

async function buildOnce(config) {
  const started = now();
  return figuresOf(await promisify(webpack)(config), started);
}

/** The second edit, by when webpack's records have settled. */
async function rebuildAfterEdit(config) {
  let onBuild;
  const edited = path.join(config.context, nameOf(1));
  webpack({ ...config, cache: true }).watch({}, (_, stats) => onBuild(stats));
  const buildWith = (text) =>
    new Promise((resolve) => {
      onBuild = (stats) =>
        fs.readFileSync(path.join(config.context, "dist/main.js"), "utf8").includes(text) && resolve(stats);
    });
  await buildWith("");
  let figures;
  for (const text of ["first edit", "second edit"]) {
    const started = now();
    fs.appendFileSync(edited, `console.log("${text}");`);
    figures = figuresOf(await buildWith(text), started);
  }
  return figures;
}

const STEPS = {
  "cold build": buildOnce,
  "again, from the disk cache": buildOnce,
  "one edit in watch mode": rebuildAfterEdit,
};

function measure(size) {
  const all = Array.from({ length: size }, (_, index) => `import "../${nameOf(index)}";`).join("\n");
  const roots = WAYS.map(() => generatedProject(size, { files: { "src/all.js": all } }));
  console.log(`| ${size} files | ${WAYS.join(" | ")} |\n|---|---|---|---|`);
  for (const step of Object.keys(STEPS)) {
    const results = WAYS.map((way, index) =>
      JSON.parse(execFileSync(process.execPath, [__filename, step, way, roots[index]])),
    );
    const cells = results.map(({ time, built }) => `${times(time / results[0].time)}, ${built} built`);
    console.log(`| ${step} | ${cells.join(" | ")} |`);
  }
  removeScratch();
}

const [step, way, root] = process.argv.slice(2);
settings.clock = "cpu";
if (root)
  STEPS[step](configOf(way, root)).then((figures) =>
    process.stdout.write(JSON.stringify(figures), () => process.exit()),
  );
else measure(Number(step ?? 1000));
