const path = require("node:path");
const vm = require("node:vm");
const { originalPositionFor, sourceContentFor, TraceMap } = require("@jridgewell/trace-mapping");
const acorn = require("acorn");
const { minify_sync: minify } = require("terser");
const ts = require("typescript");
const { babel, transform } = require("../support/build");
const { readFixtures } = require("../support/fixtures");
const { removeScratch, scratch, scratchProject } = require("../support/scratch");
const { inline } = require("./support/inline");

beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterAll(removeScratch);

function positionOf(text, code) {
  const lines = code.slice(0, code.indexOf(text)).split("\n");
  return { line: lines.length, column: lines.at(-1).length };
}

function printedBy(code) {
  const lines = [];
  vm.runInNewContext(code, { console: { log: (...values) => lines.push(JSON.stringify(values)) } });
  return lines;
}

describe("source maps", () => {
  const files = {
    "app/main.js":
      'import { check } from "../lib/check.js";\n/** @Inline */\nconst near = (x) => x.nearby;\n\ncheck(near(first), second);\n',
    "lib/check.ts":
      "/** @Inline */\nexport function check(a: number, b: number): void {\n  if (b < a) throw new RangeError();\n}\n",
  };
  const mapped = (babelOptions) =>
    transform(scratchProject(files), "app/main.js", { device: "full" }, { sourceMaps: true, ...babelOptions });

  test("point into the body, in this file and in another, and at the call for an argument", () => {
    const { code, map } = mapped();
    const traced = new TraceMap(map);
    const origin = (text) => originalPositionFor(traced, positionOf(text, code));
    expect(origin("nearby")).toMatchObject({ source: "main.js", ...positionOf("nearby", files["app/main.js"]) });
    expect(origin("second")).toMatchObject({ source: "main.js", ...positionOf("second", files["app/main.js"]) });
    expect(origin("throw")).toMatchObject({ source: "../lib/check.ts", ...positionOf("throw", files["lib/check.ts"]) });
    expect(sourceContentFor(traced, "../lib/check.ts")).toBe(files["lib/check.ts"]);
    expect(sourceContentFor(traced, "main.js")).toBe(files["app/main.js"]);
  });

  test("name the other file the way that the host names this one", () => {
    expect(mapped({ sourceFileName: "/src/app/main.js" }).map.sources).toEqual([
      "/src/app/main.js",
      "/src/lib/check.ts",
    ]);
  });
});

test("emitted TypeScript checks as strictly as its source", () => {
  const [{ sections }] = readFixtures(path.join(__dirname, "../fixtures/inline-typescript.txt"));
  const files = Object.fromEntries([...sections].filter(([name]) => name.endsWith(".ts")));
  const root = scratchProject(files);
  const built = Object.fromEntries(
    Object.keys(files).map((name) => [name, transform(root, name, { device: "full" }).code]),
  );
  const options = {
    strict: true,
    noUnusedLocals: true,
    noEmit: true,
    types: [],
    lib: ["lib.es2022.d.ts"],
    skipLibCheck: true,
  };
  const folders = [root, scratch(built)].map((folder) => path.join(folder, "main.ts"));
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(folders, options));
  expect(errors.map((error) => ts.formatDiagnostic(error, ts.createCompilerHost(options)))).toEqual([]);
});

describe("after preset-env, in ES5", () => {
  const fixtures = ["basics", "places", "methods"].flatMap((name) =>
    readFixtures(path.join(__dirname, `../fixtures/inline-${name}.txt`)),
  );
  // Babel's ES5 has no temporal dead zone, and the rest needs a module system or an event loop.
  const scripts = fixtures.filter(({ title, sections }) => {
    const source = sections.get("main.js");
    return (
      source &&
      sections.has("full prints") &&
      !/\b(import|export|await|async)\b/.test(source) &&
      !/before its declaration/.test(title)
    );
  });

  test.each(scripts.map(({ title, sections }) => [title, sections.get("main.js")]))("%s", (_, source) => {
    const root = scratchProject({ "main.js": source });
    const presets = [
      [require.resolve("@babel/preset-env"), { targets: "ie 11" }],
      [require.resolve("annocracy/preset"), { device: "full" }],
    ];
    const { code } = babel.transformSync(source, { cwd: root, filename: "main.js", configFile: false, presets });
    acorn.parse(code, { ecmaVersion: 5 });
    expect(printedBy(code)).toEqual(printedBy(`"use strict"; ${source}`));
  });
});

test("small helpers minify no larger than their calls do, or than a person's inlining", () => {
  const helpers = `
    /** @Inline */ const square = (x) => x * x;
    /** @Inline */ function lerp(a, b, t) { return a + (b - a) * t; }
    /** @Inline */ function report(text) { if (!text) return; console.log(text); }`;
  const withCalls = `${helpers} export function run(p, q, t) { report(p.name); return square(p.x) + lerp(q, t, 0.5); }`;
  const byHand =
    "export function run(p, q, t) { const text = p.name; if (text) console.log(text); const x = p.x; return x * x + (q + (t - q) * 0.5); }";
  const size = (code) => minify(code, { module: true }).code.length;
  expect(size(inline(withCalls, "module").code)).toBeLessThanOrEqual(Math.min(size(withCalls), size(byHand)));
});

test("a script's global scope gets no new name", () => {
  const { code, kept } = inline(
    "/** @Inline */ function f(x) { var a = x; let b = a; function c() { return b; } return c(); } var r = f(1); let s = f(2); f(3);",
  );
  const context = vm.createContext();
  vm.runInContext(code, context);
  expect(kept).toEqual({});
  expect(Object.keys(context).sort()).toEqual(["f", "r"]);
  expect(vm.runInContext("[typeof a, typeof b, typeof c, typeof x, r, s].join()", context)).toBe(
    "undefined,undefined,undefined,undefined,1,2",
  );
});
