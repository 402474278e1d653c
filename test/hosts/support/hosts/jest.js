const { spawn } = require("node:child_process");
const path = require("node:path");
const readline = require("node:readline");
const { writeFiles } = require("../../../support/scratch");

const json = JSON.stringify;

const MAIN_TEST = `test("main", () => {
  const lines = [];
  console.log = (line) => lines.push(line);
  require("./src/main.js");
  require("fs").writeFileSync(process.env.PRINTED, lines.join(" "));
});`;

const REPORTER = `module.exports = class {
  onRunComplete(_, { testResults }) {
    const error = testResults.map(({ failureMessage }) => failureMessage ?? "").join("");
    const result = error ? { error } : { printed: require("fs").readFileSync(process.env.PRINTED, "utf8") };
    process.stdout.write("\\nRESULT " + JSON.stringify(result) + "\\n");
  }
};`;

function start({ root, options, adapter, cacheFolder = path.join(root, ".cache") }, flags, report) {
  const project = { cacheDirectory: cacheFolder, testMatch: ["**/*.test.js"] };
  // The preset alone cannot make jest watch other kinds of file.
  const config = adapter
    ? `{ projects: require(${json(require.resolve("annocracy/jest"))})(${json({ ...options, ...project })}) }`
    : json({ ...project, moduleFileExtensions: ["js", "json", "xml", "csv"] });
  const presets = adapter ? [] : [[require.resolve("annocracy/preset"), options]];
  writeFiles(root, {
    "package.json": "{}",
    "babel.config.json": json({ presets, plugins: [require.resolve("@babel/plugin-transform-modules-commonjs")] }),
    "jest.config.js": `module.exports = ${config};`,
    ".tools/reporter.js": REPORTER,
    "main.test.js": MAIN_TEST,
  });
  const args = ["--reporters", "./.tools/reporter.js", "--no-watchman", ...flags];
  const env = { ...process.env, PRINTED: path.join(root, ".tools/printed") };
  const child = spawn(process.execPath, [require.resolve("jest/bin/jest"), ...args], { cwd: root, env });
  readline
    .createInterface(child.stdout)
    .on("line", (line) => line.startsWith("RESULT ") && report(JSON.parse(line.slice(7))));
  return child;
}

exports.build = (job) =>
  new Promise((resolve) => {
    let result;
    let error = "";
    const child = start(job, [], (reported) => (result = reported));
    child.stderr.on("data", (text) => (error += text));
    child.on("close", () => resolve(result ?? { error }));
  });

exports.watch = (job, report) => {
  const child = start(job, ["--watchAll", job.inBand ? "--runInBand" : "--maxWorkers=1"], report);
  child.stderr.on("data", (text) => report({ error: String(text) }));
  process.on("exit", () => child.kill());
};
