const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { loadEngine } = require("../../dist/rules");

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "annocracy-rules-")));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** A folder with these files. An object is written as JSON. */
function project(files = {}) {
  const cwd = fs.mkdtempSync(path.join(scratch, "project-"));
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
    const isData = typeof content !== "string" && !Buffer.isBuffer(content);
    fs.writeFileSync(path.join(cwd, name), isData ? JSON.stringify(content, null, 2) : content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { cwd, write, path: (name) => path.join(cwd, name), load: (config) => loadEngine({ cwd, config }) };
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

module.exports = { containing, engineFor, faultOf, project, propertiesOf, scratch, where };
