const fs = require("node:fs");
const path = require("node:path");
const { CONFIG, removeScratch, scratch, scratchProject, writeFiles } = require("../support/scratch");
const { npx } = require("./support/tools");

const json = JSON.stringify;
const PRESET = require.resolve("annocracy/preset");
const ADAPTER = require.resolve("annocracy/jest");

/** Notes each file that Babel transforms. */
const SPY = `() => ({ pre(file) { require("fs").appendFileSync(".transformed", require("path").basename(file.opts.filename) + " "); } })`;
const babelConfig = (presets) =>
  `module.exports = { presets: ${json(presets)}, plugins: [${json(require.resolve("@babel/plugin-transform-modules-commonjs"))}, ${SPY}] };`;
const sound = (rule) =>
  `/** @Existence("${rule}") */ export const play = () => "played";\nexport const stop = () => "stopped";`;
const printing = (from) =>
  `import "${from}"; import { play } from "${from}"; test("prints", () => void process.stdout.write("<" + (play() ?? "silent") + ">"));`;

function runJest(cwd, args = [], options = {}) {
  fs.writeFileSync(path.join(cwd, ".transformed"), "");
  const report = npx(["jest", "--runInBand", "--cacheDirectory", ".cache", ...args], { cwd, ...options });
  return {
    report,
    transformed: fs.readFileSync(path.join(cwd, ".transformed"), "utf8").split(" ").filter(Boolean).sort(),
  };
}

afterAll(removeScratch);

describe("the preset alone", () => {
  const base = { "package.json": "{}", "jest.config.js": "module.exports = {};" };

  test("lets jest use its cache while nothing changes", () => {
    const files = { "src/sound.js": sound("mp3"), "a.test.js": printing("./src/sound") };
    const root = scratchProject({ ...base, ...files, "babel.config.js": babelConfig([[PRESET, { device: "bare" }]]) });
    expect(runJest(root).transformed).toEqual(["a.test.js", "sound.js"]);
    expect(runJest(root)).toEqual({ report: expect.stringContaining("<silent>"), transformed: [] });
  });

  test("is safe inside a preset that hands on its key", () => {
    const root = scratchProject({
      ...base,
      "my-preset.js": `module.exports = () => ({ presets: [${json(PRESET)}] }); module.exports.toJSON = require(${json(PRESET)}).toJSON;`,
      "babel.config.js": babelConfig(["./my-preset.js"]),
      "src/sound.js": sound("mp3"),
      "a.test.js": printing("./src/sound"),
    });
    expect(runJest(root, [], { env: { ANNOCRACY_DEVICE: "bare" } }).report).toContain("<silent>");
    expect(runJest(root, [], { env: { ANNOCRACY_DEVICE: "full" } }).report).toContain("<played>");
  });

  test.each([
    ["a config that only the `config` option names", "app/devices.json", CONFIG, { config: "app/devices.json" }],
    ["a helper that `include` leaves out", "annocracy.config.json", { ...CONFIG, include: ["src"] }, {}],
  ])("follows %s", (_, configFile, config, options) => {
    const root = scratch({
      ...base,
      [configFile]: json(config),
      "babel.config.js": babelConfig([[PRESET, { device: "bare", ...options }]]),
      "app/sound.js": sound("mp3"),
      "app/a.test.js": printing("./sound"),
    });
    expect(runJest(root).report).toContain("<silent>");
    writeFiles(root, { "app/sound.js": sound("legacy") });
    expect(runJest(root).report).toContain("<played>");
    writeFiles(root, { "app/sound.js": sound("mp3") });
    expect(runJest(root).report).toContain("<silent>");
  });
});

describe("annocracy/jest", () => {
  const project = (options, files, presets = []) =>
    scratchProject({
      "package.json": "{}",
      "jest.config.js": `module.exports = { projects: require(${json(ADAPTER)})(${json(options)}) };`,
      "babel.config.js": babelConfig(presets),
      "src/sound.js": sound("mp3"),
      ...files,
    });

  test("takes the options of a preset in Babel's config, but not its device, and follows moduleNameMapper", () => {
    const test = `import { property } from "annocracy"; ${printing("@app/sound")}
      test("width", () => expect(property("screen.width")).toBe(7));`;
    const preset = [PRESET, { device: "full", properties: { "screen.width": 7 } }];
    const root = project({ moduleNameMapper: { "^@app/(.*)$": "<rootDir>/src/$1" } }, { "a.test.js": test }, [preset]);
    expect(runJest(root, ["--selectProjects", "bare"]).report).toContain("<silent>");
    const { report } = runJest(root, [], { env: { ANNOCRACY_DEVICE: "full" } });
    expect(report).toContain("<played>");
    expect(report).toContain("2 passed, 2 total");
  });

  test("skips a file whose tests are all absent", () => {
    const root = project(
      { devices: ["bare"] },
      {
        "file.test.js": `/** @file @Existence("mp3") */ test("a", () => {});`,
        "block.test.js": `/** @Existence("mp3") */ describe("b", () => { it("c", () => {}); });`,
      },
    );
    expect(runJest(root).report).toContain("2 skipped, 2 total");
  });

  test("runs native ES modules", () => {
    const root = project(
      { testMatch: ["**/*.test.mjs"] },
      {
        "babel.config.js": "module.exports = {};",
        "src/sound.mjs": sound("mp3"),
        "a.test.mjs": printing("./src/sound.mjs"),
      },
    );
    const { report } = runJest(root, [], { env: { NODE_OPTIONS: "--experimental-vm-modules" } });
    expect(report.match(/<\w+>/g).sort()).toEqual(["<played>", "<silent>"]);
  });

  test("transforms again only what an edit can reach", () => {
    const files = {
      "a.test.js": `import "./src/plain"; ${printing("./src/sound")}`,
      "src/plain.js": "export const a = Math.abs(1).toFixed();",
    };
    const root = project({ device: "bare" }, files);
    expect(runJest(root).transformed).toEqual(["a.test.js", "plain.js", "sound.js"]);
    writeFiles(root, { "src/sound.js": sound("legacy") });
    expect(runJest(root).transformed).toEqual(["a.test.js", "sound.js"]);
  });

  test("is a transformer too, and gives failures and coverage their source lines", () => {
    const root = scratchProject({
      "package.json": "{}",
      "jest.config.js": `module.exports = { transform: { "[.]js$": [${json(ADAPTER)}, { device: "bare" }] } };`,
      "babel.config.js": babelConfig([]),
      "src/fail.js": `/** @Existence("mp3") */\nfunction gone() {\n}\n\nexport function fail() {\n  throw new Error("boom");\n}\nexport function unused() {\n  return 1;\n}`,
      "a.test.js": `import { fail } from "./src/fail"; test("fails", () => fail());`,
    });
    const { report } = runJest(root, ["--coverage", "--coverageReporters", "text"], { status: 1 });
    expect(report).toContain("src/fail.js:6:9");
    expect(report).toMatch(/fail\.js .*\| 9 *$/m);
  });
});
