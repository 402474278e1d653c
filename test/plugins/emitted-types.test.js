// Each case passes tsc as it is written, and must still do so, and run, on a device that lacks what it tags.
const fs = require("node:fs");
const path = require("node:path");
const { build } = require("annocracy/api");
const ts = require("typescript");
const { JSX_RUNTIME, runNode, transform } = require("../support/build");
const { readFixtures } = require("../support/fixtures");
const { removeScratch, scratch, scratchProject, writeFiles } = require("../support/scratch");
const { typeErrors } = require("../support/typescript");

beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterAll(removeScratch);

const STRICTEST = {
  strict: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
  allowUnreachableCode: false,
  verbatimModuleSyntax: true,
  isolatedModules: true,
  moduleDetection: "force",
  module: "preserve",
  target: "es2022",
  lib: ["esnext", "dom"],
  jsx: "react",
  jsxFactory: "h",
  types: [],
  noEmit: true,
};

const TSCONFIG = { "tsconfig.json": JSON.stringify({ compilerOptions: STRICTEST }) };

const mapFiles = (files, entryFor) => Object.fromEntries(Object.entries(files).map((entry) => entryFor(...entry)));

/** The command and the preset have printers of their own. */
const WAYS = {
  command(files) {
    const cwd = scratchProject({ ...TSCONFIG, ...mapFiles(files, (name, text) => [`src/${name}`, text]) });
    const { faults } = build({ cwd, source: "src", out: "out" });
    expect(faults.filter(({ severity }) => severity === "error")).toEqual([]);
    return mapFiles(files, (name) => [name, fs.readFileSync(path.join(cwd, "out/bare", name), "utf8")]);
  },
  preset(files) {
    const root = scratchProject({ ...TSCONFIG, ...files });
    return mapFiles(files, (name) => [name, transform(root, name, { device: "bare" }).code]);
  },
};

const errorsOf = (files) => typeErrors(scratch(files), Object.keys(files), STRICTEST);

function run(files) {
  const scripts = mapFiles(files, (name, text) => [
    name.replace(/tsx?$/, "js"),
    ts.transpile(text, STRICTEST, name.replace(".d.", ".")),
  ]);
  return runNode(scratch({ ...scripts, "package.json": '{ "type": "module" }', "jsx.cjs": JSX_RUNTIME }), "main.js");
}

describe.each(readFixtures(path.join(__dirname, "emitted-types.txt")))("$title", ({ sections }) => {
  const files = Object.fromEntries([...sections].filter(([name]) => /\.tsx?$/.test(name)));

  test("as written", () => expect(errorsOf(files)).toEqual([]));

  test.each(Object.keys(WAYS))("built by the %s", async (way) => {
    const built = WAYS[way](files);
    expect({ built, errors: errorsOf(built) }).toEqual({ built, errors: [] });
    expect(await run(built)).toBe(sections.get("prints"));
    if (sections.has("lacks")) expect(Object.values(built).join()).not.toContain(sections.get("lacks"));
  });
});

test("a parameter is renamed only for as long as the tsconfig asks that all be used", () => {
  const cwd = scratchProject({
    "src/main.ts":
      '/** @Existence("mp3") */ declare function play(gain: 1): void;\nexport function show(gain: 1) { play(gain); return 1; }',
    "tsconfig.json": '{ "extends": "./base.json" }',
  });
  const builtWith = (option) => {
    writeFiles(cwd, { "base.json": `{ "compilerOptions": { "paths": { "@/*": ["./*"] }, ${option}\n} }` });
    build({ cwd, source: "src", out: "out" });
    return fs.readFileSync(path.join(cwd, "out/bare/main.ts"), "utf8");
  };
  expect(builtWith('// "noUnusedParameters": true')).toContain("show(gain: 1)");
  expect(builtWith('"noUnusedParameters": true')).toContain("show(_gain: 1)");
  expect(builtWith('"noUnusedParameters": false')).toContain("show(gain: 1)");
});
