const fs = require("node:fs");
const path = require("node:path");
const generate = require("@babel/generator").default;
const { loadEngine } = require("annocracy/rules");
const { FileCompiler } = require("../../dist/presets/compile");
const { Project } = require("../../dist/project/project");
const { removeScratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);

function compilerFor(name, files) {
  const root = scratchProject(files);
  const engine = loadEngine({ cwd: root });
  const file = path.join(root, name);
  return { engine, compiler: new FileCompiler(Project.of(engine).view(file, fs.readFileSync(file, "utf8"))) };
}

test.each([
  ["main.js", {}, "function helper() {}"],
  ["main.js", { "package.json": '{ "type": "module" }' }, ""],
  ["main.ts", {}, ""],
  ["main.cjs", {}, ""],
])("an orphan stays only where it may be a script's global: %s with %j", (name, files, expected) => {
  const { engine, compiler } = compilerFor(name, {
    [name]: 'function helper() {}\n/** @Existence("mp3") */ helper();',
    ...files,
  });
  expect(generate(compiler.compile(engine.build("bare")).ast).code).toBe(expected);
});

test("builds share a result exactly when they agree on what the file and its imports ask", () => {
  const { engine, compiler } = compilerFor("main.js", {
    "main.js":
      'import { property } from "annocracy"; import { play } from "./audio.js"; play(); use(property("engine"));',
    "audio.js": '/** @Existence("mp3") */ export function play() {}',
  });
  const result = (properties) => compiler.shared(engine.build("bare", properties));
  expect(result({ "screen.width": 1000 })).toBe(result({}));
  expect(generate(result({ "audio.formats": ["mp3"] }).ast).code).toContain("play()");
  expect(generate(result({ engine: "odd" }).ast).code).toBe('use("odd");');
});
