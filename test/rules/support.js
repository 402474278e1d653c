const { spawnSync } = require("node:child_process");
const path = require("node:path");
const { loadEngine } = require("../../dist/rules");
const { removeScratch, scratch, writeFiles } = require("../support/scratch");

const MAIN = require.resolve("../../dist/cli/main");
process.env.ANNOCRACY_CACHE_DIR = scratch();
afterAll(removeScratch);

/** A folder with these files. An object is written as JSON. */
function project(files = {}) {
  const cwd = scratch();
  const write = (name, content) => {
    const isData = typeof content !== "string" && !Buffer.isBuffer(content);
    writeFiles(cwd, { [name]: isData ? JSON.stringify(content, null, 2) : content });
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { cwd, write, path: (name) => path.join(cwd, name), load: (config) => loadEngine({ cwd, config }) };
}

function annocracy(cwd, ...args) {
  const env = { ...process.env, NO_COLOR: "1" };
  return spawnSync(process.execPath, [MAIN, ...args], { cwd, env, encoding: "utf8", maxBuffer: 1 << 24 });
}

const engineFor = (config, files) => project(files).load(config);

/** The first diagnostic that `action` throws, with its place as `at: "name:line:column"`. */
function faultOf(action) {
  try {
    action();
  } catch (error) {
    if (error.name !== "AnnocracyError") throw error;
    const [first] = error.diagnostics;
    const { file, line, column } = first.place ?? {};
    return { ...first, at: file && `${path.basename(file)}:${line}:${column}` };
  }
  throw new Error("Nothing was refused.");
}

const propertiesOf = (build) => Object.fromEntries(build.propertyNames().map((name) => [name, build.property(name)]));
const where = (engine, expression) => engine.allDevices().filter((id) => engine.build(id).holds(expression));
const containing = (text) => expect.stringContaining(text);

module.exports = { annocracy, containing, engineFor, faultOf, MAIN, project, propertiesOf, where };
