// Installs Node 22 and Babel 8 in a scratch project, and runs suite.js with them. TEST_BABEL may name one that exists.
const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { run } = require("../support/process");
const { removeScratch, scratch } = require("../support/scratch");

const BABEL = ["core", "preset-env", "preset-react", "preset-typescript", "plugin-proposal-decorators"];

function install() {
  const cwd = scratch({ "package.json": "{}" });
  run("npm", ["install", "--no-audit", "--no-fund", "node@22", ...BABEL.map((name) => `@babel/${name}@8`)], { cwd });
  return cwd;
}

process.on("exit", removeScratch);
const project = process.env.TEST_BABEL ?? install();
const node22 = path.join(project, "node_modules/node/bin/node");
const { status, error } = spawnSync(node22, ["--test-reporter=spec", path.join(__dirname, "suite.js")], {
  env: { ...process.env, TEST_BABEL: project },
  stdio: "inherit",
});
if (error) throw error;
process.exitCode = status ?? 1;
