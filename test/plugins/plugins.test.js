const path = require("node:path");
const { originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const { loadEngine } = require("annocracy/rules");
const { Project } = require("../../dist/project/project");
const { devicePreset, devicePresets } = require("annocracy/presets");
const { babel, transform } = require("../support/build");
const { CONFIG, removeScratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);
afterEach(() => {
  jest.restoreAllMocks();
  delete process.env.ANNOCRACY_DEVICE;
});

const SOURCE = `
import { Existence, Implementation, ImplementationOwner, Inline } from "annocracy";
class App {
  @Existence("mp3") chime() { log("chime"); }
  @Implementation("legacy", "stopOld") stop() { log("stop"); }
  @ImplementationOwner stopOld() { this.chime(); log("old stop"); }
  @Inline #twice(n) { return n * 2; }
  run() { this.chime(); this.stop(); log(this.#twice(2)); }
}
new App().run();`;

const plugin = (name) => [require.resolve(`annocracy/plugins/${name}`), { device: "bare" }];
const withPlugins = (source, ...names) =>
  transform(scratchProject({ "main.js": source }), "main.js", {}, { presets: [], plugins: names.map(plugin) });
const withPreset = (source, options, babelOptions) =>
  transform(scratchProject({ "main.js": source }), "main.js", options, babelOptions);

function run(code) {
  const logged = [];
  new Function("log", code)((value) => logged.push(value));
  return logged;
}

describe("the plugins", () => {
  test.each([
    ["existence", ["Implementation", "ImplementationOwner", "Inline"]],
    ["implementation", ["Existence", "Inline"]],
    ["inline", ["Existence", "Implementation", "ImplementationOwner"]],
  ])("%s alone leaves the other annotations for the others", (name, left) => {
    const { code } = withPlugins(SOURCE, name);
    expect(code.match(/(?<=@)\w+/g)).toEqual(left);
    expect(code).toContain(`import { ${left.join(", ")} } from "annocracy"`);
    const others = ["implementation", "existence", "inline"].filter((other) => other !== name);
    expect(run(withPlugins(code, ...others).code)).toEqual(["old stop", 4]);
  });

  test("together do what the preset does", () => {
    const { code, metadata } = withPlugins(SOURCE, "implementation", "existence", "inline");
    expect(code).toBe(withPreset(SOURCE, { device: "bare" }).code);
    expect(new Set(metadata.annocracy.decisions.map(({ kind }) => kind))).toEqual(
      new Set(["swapped", "removed", "inlined"]),
    );
  });

  test("leave a file out of reach as the very tree that they were given", () => {
    const cwd = scratchProject({ "audio.js": 'export class A { /** @Existence("mp3") */ play() {} }' });
    const code = "export const sum = (list) => list.reduce((a, b) => a + b);";
    const ast = babel.parseSync(code, { configFile: false });
    const [statement] = ast.program.body;
    const options = { cwd, configFile: false, ast: true, cloneInputAst: false, presets: [devicePreset("bare")] };
    expect(babel.transformFromAstSync(ast, code, options).ast.program.body[0]).toBe(statement);
  });

  test("count a file as out of reach that imports only other names of an annotated one", () => {
    const files = {
      "util.js":
        '/** @Existence("mp3") */ export function play() {} /** @Inline */ export const one = () => 1; export let other;',
      "index.js": 'export * from "./util.js";',
      "far.js": 'import { other } from "./index.js"; other();',
      "near.js": 'import { play as go } from "./index.js"; go();',
      "all.js": 'import * as all from "./index.js"; use(all);',
    };
    const cwd = scratchProject(files);
    const project = Project.of(loadEngine({ cwd }));
    const isUntouched = (name) => project.view(path.join(cwd, name), files[name]).isUntouched;
    expect(["far.js", "near.js", "all.js"].map(isUntouched)).toEqual([true, false, false]);
  });

  test("read parameter decorators, and leave others' decorators alone", () => {
    const source = `import { Existence } from "annocracy"; import { Existence as Other } from "lib";
      export class A { @Other("x") @Existence("!mp3") a(@Other("y") b) {} }`;
    expect(withPreset(source, { device: "bare" }).code.match(/@\w+/g)).toEqual(["@Other", "@Other"]);
  });
});

describe("options", () => {
  test("the device comes from the option, else from the environment at the time of the build", () => {
    const root = scratchProject({ "main.js": SOURCE });
    const logsOn = (device, options) => (
      (process.env.ANNOCRACY_DEVICE = device),
      run(transform(root, "main.js", options).code)
    );
    expect(logsOn("bare", {})).toEqual(["old stop", 4]);
    expect(logsOn("full", {})).toEqual(["chime", "stop", 4]);
    expect(logsOn("full", { device: "bare" })).toEqual(["old stop", 4]);
  });

  test("properties override the device's", () => {
    const { code } = withPreset(SOURCE, { device: "bare", properties: { audio: { formats: ["mp3"] } } });
    expect(run(code)).toEqual(["chime", "chime", "old stop", 4]);
  });

  test.each([
    [{}, /no-device[^]*bare, full/],
    [{ devise: "bare" }, /unknown-option[^]*Did you mean 'device'/],
    [{ device: "bare", missedInlines: "loud" }, /invalid-option[^]*"warn" or "error" or "ignore"/],
  ])("%j is refused", (options, message) => expect(() => withPreset(SOURCE, options)).toThrow(message));

  test("devicePresets gives preset-env each device's targets", () => {
    const env = devicePresets({
      config: { devices: { old: { browsers: "chrome 38" }, recent: { browsers: "chrome 120" } } },
    });
    const presets = [require.resolve("@babel/preset-env")];
    const keepsArrow = (envName) => withPreset("f(() => 1);", {}, { presets, env, envName }).code.includes("=>");
    expect([keepsArrow("old"), keepsArrow("recent")]).toEqual([false, true]);
  });

  test("devicePresets gives one env for each device", () => {
    const env = devicePresets({ config: CONFIG });
    expect(Object.keys(env)).toEqual(["bare", "full"]);
    expect(run(withPreset(SOURCE, {}, { presets: [], env, envName: "full" }).code)).toEqual(["chime", "stop", 4]);
  });
});

test("a file's errors come together, whichever pass finds them", () => {
  const source = `/** @Implementation("mp3", "nobody") */ function a() {}
    /** @Existence("mp3") */ const b = 1;
    throw b;`;
  expect(() => withPreset(source, { device: "bare" })).toThrow(
    /main\.js:1:5: error missing-owner[^]*main\.js:3:5: error absent-throw/,
  );
});

test("a warning is printed once, and is in every result's metadata", () => {
  const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
  const root = scratchProject({ "main.js": '/** @Existence("mp3") */ function f() {} let n = 0; f(n++);' });
  for (let turn = 0; turn < 2; turn++) {
    expect(transform(root, "main.js", { device: "bare" }).metadata.annocracy.warnings).toMatchObject([
      { code: "lost-write", device: "bare" },
    ]);
  }
  expect(warn.mock.calls).toEqual([[expect.stringContaining("main.js:1:55: warning lost-write")]]);
});

test("source maps point at the surviving code, and into the owner", () => {
  const { code, map } = withPreset(SOURCE, { device: "bare" }, { sourceMaps: true });
  const lineOf = (text, within) => within.split("\n").findIndex((line) => line.includes(text));
  for (const text of ['log("old stop")', "this.stop()", "new App()"]) {
    const line = lineOf(text, code);
    const original = originalPositionFor(new TraceMap(map), {
      line: line + 1,
      column: code.split("\n")[line].indexOf(text),
    });
    expect(SOURCE.split("\n")[original.line - 1].slice(original.column)).toMatch(
      new RegExp(`^${text.replace(/[().]/g, "\\$&")}`),
    );
  }
});

test.each(Object.keys(require("annocracy")))("%s says at run time that the preset did not run", (name) => {
  expect(() => require("annocracy")[name]("mp3")).toThrow("the annocracy preset did not run");
});

test("implementation alone keeps what the body of an annotated-away target uses", () => {
  const source = `const helper = () => "default";
    /** @Existence("mp3") @Implementation("legacy", "old") */ function stop() { return helper(); }
    /** @ImplementationOwner */ function old() { return "old"; }
    log(stop());`;
  expect(run(withPlugins(source, "implementation").code)).toEqual(["default"]);
});
