const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const { babel } = require("@rollup/plugin-babel");
const { nodeResolve } = require("@rollup/plugin-node-resolve");
const { loadEngine } = require("annocracy/rules");
const { rollup } = require("rollup");
const { minify } = require("terser");
const babelConfig = require("../../babel.config");
const { scratch } = require("../../test/support/scratch");
const { definitionsFor, GUARD_COUNT, withGuards } = require("../support/guards");
const { runNode, times } = require("../support/measure");

const REPOSITORY = path.join(__dirname, "../..");
const SOURCES = path.join(REPOSITORY, "examples/media-player/src");
const extensions = [".ts", ".tsx"];

/** Both versions get the same bundler and minifier, and the promise that no module has effects, which helps the peer. */
async function bundle(input, options) {
  const plugins = [
    nodeResolve({ extensions }),
    babel({ ...options, cwd: REPOSITORY, configFile: false, babelHelpers: "bundled", extensions }),
  ];
  const built = await rollup({ input, plugins, treeshake: { moduleSideEffects: false }, logLevel: "silent" });
  const { output } = await built.generate({ format: "iife" });
  return (await minify(output[0].code, { compress: { passes: 3 } })).code;
}

async function sizeAndBehaviour(folder, options) {
  const root = scratch({ "main.js": await bundle(path.join(folder, "main.ts"), options) });
  return {
    size: Buffer.byteLength(await bundle(path.join(folder, "page.ts"), options)),
    prints: runNode(root, "main.js").stdout,
  };
}

module.exports = async () => {
  const names = fs.readdirSync(SOURCES, { recursive: true }).filter((name) => /\.tsx?$/.test(name));
  const texts = names.map((name) => [
    name.replaceAll(path.sep, "/"),
    fs.readFileSync(path.join(SOURCES, name), "utf8"),
  ]);
  const guarded = scratch(Object.fromEntries(texts.map(([name, text]) => [name, withGuards(name, text)])));
  const annotations = texts.flatMap(([, text]) => text.match(/@(Existence|Implementation)\(/g) ?? []).length;
  const engine = loadEngine({ cwd: SOURCES });
  const rows = [];
  for (const device of engine.configuredDevices()) {
    const options = babelConfig.env[device];
    const plugins = [["transform-define", definitionsFor(engine.build(device))]];
    const ours = await sizeAndBehaviour(SOURCES, options);
    const peer = await sizeAndBehaviour(guarded, { ...options, plugins, presets: options.presets.slice(1) });
    assert.equal(peer.prints, ours.prints, `the two versions differ on ${device}`);
    rows.push({
      work: `the example's minified bundle for ${device}`,
      goal: "no larger than with `define` guards",
      measured: times(ours.size / peer.size),
      met: ours.size <= peer.size,
      beside: `${ours.size} bytes against ${peer.size}${rows.length ? "" : `; ${annotations} annotations against ${GUARD_COUNT} guards`}`,
    });
  }
  return rows;
};
