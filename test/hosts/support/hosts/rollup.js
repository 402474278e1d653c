const path = require("node:path");
const { babel } = require("@rollup/plugin-babel");
const { nodeResolve } = require("@rollup/plugin-node-resolve");
const annocracy = require("annocracy/rollup");
const rollup = require("rollup");

function configOf({ root, options, use = "adapter" }) {
  const preset = () =>
    babel({ cwd: root, babelHelpers: "bundled", presets: [[require.resolve("annocracy/preset"), options]] });
  const plugins = {
    adapter: () => [annocracy({ ...options, cwd: root })],
    preset: () => [preset()],
    both: () => [preset(), annocracy({ cwd: root })],
  };
  return { input: path.join(root, "src/main.js"), plugins: [nodeResolve(), ...plugins[use]()], treeshake: false };
}

const resultOf = async (bundle) => ({ files: { "main.js": (await bundle.generate({})).output[0].code } });

const caches = new Map();

exports.build = async (job) => {
  try {
    const bundle = await rollup.rollup({ ...configOf(job), cache: caches.get(job.root) });
    caches.set(job.root, JSON.parse(JSON.stringify(bundle.cache)));
    return await resultOf(bundle);
  } catch (error) {
    return { error: error.message };
  }
};

exports.watch = (job, report) => {
  rollup.watch({ ...configOf(job), output: { dir: path.join(job.root, "public") } }).on("event", async (event) => {
    if (event.code === "ERROR") report({ error: event.error.message });
    if (event.code === "BUNDLE_END") report(await resultOf(event.result));
  });
};
