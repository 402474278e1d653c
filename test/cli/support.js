const { spawn } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const MAIN = path.join(__dirname, "../../dist/cli/main.js");
const MARKER = ".annocracy-output";

/** A plain environment: no colour or device comes in from whoever runs the tests. */
function start(cwd, nodeArguments, env = {}) {
  return spawn(process.execPath, nodeArguments, { cwd, env: { PATH: process.env.PATH, ...env } });
}

function finished(child) {
  const result = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (result.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (result.stderr += text));
  return new Promise((resolve) => child.on("close", (status, signal) => resolve({ ...result, status, signal })));
}

const node = (cwd, ...args) => finished(start(cwd, args));
const annocracy = (cwd, ...args) => node(cwd, MAIN, ...args);

/** `annocracy build src --out out …`, which has to succeed. */
async function build(root, ...args) {
  const result = await annocracy(root, "build", "src", "--out", "out", ...args);
  if (result.status !== 0) throw new Error(`The build failed:\n${result.stderr}`);
  return result;
}

/** All below a folder, by name: a file's bytes as Latin-1, a link's target, and `/` for an empty folder. */
function treeOf(folder, prefix = "") {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  if (entries.length === 0 && prefix) return { [prefix]: "/" };
  const parts = entries.map((entry) => {
    const [file, name] = [path.join(folder, entry.name), prefix + entry.name];
    if (entry.isDirectory()) return treeOf(file, `${name}/`);
    return { [name]: entry.isSymbolicLink() ? `-> ${fs.readlinkSync(file)}` : fs.readFileSync(file, "latin1") };
  });
  return Object.assign({}, ...parts);
}

/** The same, without the markers. */
function filesOf(...folder) {
  return Object.fromEntries(Object.entries(treeOf(path.join(...folder))).filter(([name]) => !name.endsWith(MARKER)));
}

const read = (...file) => fs.readFileSync(path.join(...file), "utf8");

/** Prints "mp3" and "done" on `full`, and only "done" on `bare`. */
const PLAYER = {
  "src/audio.mjs": '// @Existence("mp3")\nexport function play() {\n  console.log("mp3");\n}\n',
  "src/main.mjs": 'import { play } from "./audio.mjs";\nplay();\nconsole.log("done");\n',
};

module.exports = { annocracy, build, filesOf, finished, MAIN, MARKER, node, PLAYER, read, start, treeOf };
