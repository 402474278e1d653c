// Work that is done once, and used again for another device or in another process, must give what new work would.
const fs = require("node:fs");
const path = require("node:path");
const babel = require("@babel/core");
const generate = require("@babel/generator").default;
const api = require("annocracy/api");
const { loadEngine } = require("annocracy/rules");
const passes = require("../../dist/plugins/shared/run-passes");
const { FileCompiler } = require("../../dist/presets/compile");
const { Pack } = require("../../dist/project/cache/pack");
const { Project } = require("../../dist/project/project");
const syntax = require("../../dist/syntax/parse");
const { isSource, transform, transformToJs } = require("../support/build");
const { devicesOf, filesOf, fixtureFiles, readFixtures } = require("../support/fixtures");
const { applyEdit, removeScratch, scratch, scratchProject } = require("../support/scratch");

const runs = jest.spyOn(passes, "runPasses");
jest.spyOn(console, "warn").mockImplementation(() => {});

beforeEach(() => void (process.env.ANNOCRACY_CACHE = scratch()));
afterEach(() => {
  Pack.saveAll();
  delete process.env.ANNOCRACY_CACHE;
  removeScratch();
});

function throughBabel(root, name, options) {
  try {
    const { code, map, metadata } = transformToJs(root, name, options, { sourceMaps: true });
    return JSON.stringify([code, map, metadata.annocracy], null, 1);
  } catch (error) {
    return error.message;
  }
}

const shown = ({ ast, diagnostics, decisions }) => ({ code: ast && generate(ast).code, diagnostics, decisions });

test.each(fixtureFiles().map((file) => [path.basename(file), file]))("the cases of %s", (_, file) => {
  let [first, second] = [0, 0];
  for (const fixture of readFixtures(file)) {
    const files = filesOf(fixture);
    const root = scratchProject(files);
    const options = JSON.parse(fixture.sections.get("options") ?? "{}");
    const devices = devicesOf(fixture.sections);
    const engine = loadEngine({ cwd: root });
    for (const name of Object.keys(files).filter(isSource)) {
      const view = Project.of(engine).view(path.join(root, name), files[name]);
      const compiler = new FileCompiler(view, options);
      const builds = [...devices, devices[0]].map((device) => engine.build(device, options.properties));
      const alone = builds.map((build) => new FileCompiler(view, options, { isForOneDevice: true }).compile(build));
      expect(builds.map((build) => compiler.compile(build)).map(shown)).toEqual(alone.map(shown));

      const build = () => (runs.mockClear(), throughBabel(root, name, { device: devices.at(-1), ...options }));
      const cold = build();
      first += runs.mock.calls.length;
      expect(build()).toBe(cold);
      second += runs.mock.calls.length;
    }
  }
  // A result that JSON would not bring back, or whose message names a line, is not kept.
  expect(second).toBeLessThan(first / 4);
});

test("a second `build` gives the same files without running the passes, and follows an edit", () => {
  const fixtures = ["inline-across-files.txt", "implementation.txt", "project.txt"].flatMap((name) =>
    readFixtures(fixtureFiles().find((file) => file.endsWith(name))),
  );
  const builtFrom = (root) => {
    const out = scratch();
    runs.mockClear();
    const { ok, faults } = api.build({
      cwd: root,
      source: root,
      out,
      devices: ["bare", "full"],
      inlineSourceMaps: true,
    });
    Pack.saveAll();
    const names = fs.readdirSync(out, { recursive: true }).filter(isSource).sort();
    return { ok, faults, files: names.map((name) => [name, fs.readFileSync(path.join(out, name), "utf8")]) };
  };
  let [first, second] = [0, 0];
  for (const fixture of fixtures) {
    const root = scratchProject(filesOf(fixture));
    const cold = builtFrom(root);
    if (cold.ok) first += runs.mock.calls.length;
    expect(builtFrom(root)).toEqual(cold);
    if (cold.ok) second += runs.mock.calls.length;
  }
  expect(second).toBeLessThan(first / 4);

  const play = (rule) => ({ "audio.js": `/** @Existence("${rule}") */ export function play() {}` });
  const root = scratchProject({ ...play("mp3"), "main.js": 'import { play } from "./audio.js";\nplay();' });
  const callers = () =>
    builtFrom(root).files.flatMap(([name, text]) => (text.includes("\nplay();") ? path.dirname(name) : []));
  expect(callers()).toEqual(["full"]);
  applyEdit(root, play("legacy"));
  expect(callers()).toEqual(["bare"]);
});

describe("the preset's kept edits", () => {
  const FILES = {
    "audio.js": '/** @Existence("mp3") */\nexport function play() {}',
    "main.js": 'import { play } from "./audio.js";\nplay();\nstop();',
  };
  const mainIn = (root, babelOptions, device = "bare") => transform(root, "main.js", { device }, babelOptions).code;

  test("end with a change of another file, or of the device", () => {
    const root = scratchProject(FILES);
    expect(mainIn(root)).not.toContain("play()");
    expect(mainIn(root, {}, "full")).toContain("play()");
    applyEdit(root, { "audio.js": "export function play() {}" });
    expect(mainIn(root)).toContain("play()");
  });

  test("are not made on a tree that another plugin has changed", () => {
    const root = scratchProject(FILES);
    const swapCalls = ({ ast: { program } }) => program.body.push(...program.body.splice(1, 1));
    mainIn(root);
    expect(mainIn(root, { plugins: [{ pre: swapCalls }] })).toMatch(/^(import "[^"]*";\s*)?stop\(\);$/);
  });

  test("nor on one that the caller has changed since Babel parsed it", () => {
    const root = scratchProject(FILES);
    const presets = [[require.resolve("annocracy/preset"), { device: "bare" }]];
    const options = { cwd: root, filename: "main.js", configFile: false, presets };
    const build = (edit) => {
      const ast = babel.parseSync(FILES["main.js"], options);
      edit(ast.program.body);
      return babel.transformFromAstSync(ast, FILES["main.js"], options).code;
    };
    build(() => {});
    expect(build((body) => body.push(...body.splice(1, 1)))).toBe("stop();");
  });

  test("leave a caller who takes the tree with scopes that fit it", () => {
    const { ast } = transform(scratchProject(FILES), "main.js", { device: "bare" }, { ast: true });
    let names;
    babel.traverse(ast, { Program: ({ scope }) => void (names = Object.keys(scope.bindings)) });
    expect(names).toEqual([]);
  });
});

describe("parsing", () => {
  const parsedBy = (work) => {
    const parse = jest.spyOn(syntax, "parseSource");
    work();
    const names = parse.mock.calls.map(([file]) => path.basename(file)).sort();
    parse.mockRestore();
    return names;
  };
  const FILES = {
    "audio.js": '/** @Existence("mp3") */\nexport function open() {}',
    "player.js": 'import { open } from "./audio.js";\nexport class Player { track; load() { this.track = open(); } }',
    "main.js": 'import { Player } from "./player.js";\nnew Player().track.play();',
  };
  const mainBeside = (other) =>
    transform(scratchProject({ ...FILES, "other.js": `export function touch(x, y) { ${other}; }` }), "main.js", {
      device: "bare",
    }).code;

  test("`check` parses a file once for its facts and all devices", () => {
    const root = scratchProject({
      "audio.js": FILES["audio.js"],
      "main.js": 'import { open } from "./audio.js";\nopen();',
    });
    expect(parsedBy(() => api.check({ cwd: root }))).toEqual(["audio.js", "main.js"]);
  });

  test("a file that only reads a member is not parsed to find its writes", () => {
    let code;
    expect(parsedBy(() => (code = mainBeside("y.tracks = x.track.name")))).not.toContain("other.js");
    expect(code).not.toContain("play()");
  });

  test.each([
    "x.track = y",
    "x./* a */ // b\n track ??= y",
    "(x.track) = y",
    "[x.track] = y",
    "({ ...x.track } = y)",
    "for (x.track of y);",
    'x["track"] = y',
    "const key = `track`; x[key] = y",
    "Object.assign(x, { track: y })",
    'Object.defineProperty(x, "track", y)',
  ])("one that may write it is: %s", (other) => expect(mainBeside(other)).toContain("play()"));
});
