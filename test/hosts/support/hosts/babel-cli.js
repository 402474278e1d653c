const { execFileSync, spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

/** It writes to `lib`, which is not a usual name for output, and so lies among the project's sources. */
function commandFor({ root, options }) {
  const presets = [[require.resolve("annocracy/preset"), options]];
  const plugins = [require.resolve("@babel/plugin-transform-modules-commonjs")];
  fs.writeFileSync(path.join(root, "babel.config.json"), JSON.stringify({ presets, plugins }));
  return [require.resolve("@babel/cli/bin/babel.js"), "src", "--out-dir", "lib"];
}

/** Babel never deletes the output of a deleted source. */
function builtIn(root) {
  const names = fs.readdirSync(path.join(root, "src"), { recursive: true }).filter((name) => name.endsWith(".js"));
  const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
  return { files: Object.fromEntries(names.sort().map((name) => [name, read(path.join(root, "lib", name))])) };
}

exports.build = (job) => {
  execFileSync(process.execPath, commandFor(job), { cwd: job.root });
  return builtIn(job.root);
};

exports.watch = (job, report) =>
  new Promise((ready) => {
    const child = spawn(process.execPath, [...commandFor(job), "--watch"], { cwd: job.root });
    process.on("exit", () => child.kill());
    child.stderr.on("data", (text) => report({ error: String(text) }));
    child.stdout.on("data", (text) => {
      if (text.includes("The watcher is ready")) ready();
      report(builtIn(job.root));
    });
  });
