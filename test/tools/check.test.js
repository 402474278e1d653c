const { createRequire } = require("node:module");
const path = require("node:path");
const { annocracy, finished, MAIN, start, treeOf } = require("../cli/support");
const { transform } = require("../support/build");
const { CONFIG, removeScratch, scratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);

const LIB = '/** @Existence("mp3") */\nexport function volume() {\n  return 7;\n}\n';
const throwing = (rule) => `import { volume } from "./lib.js";\n/** @Existence("${rule}") */\nthrow volume();\n`;
const DEVICES = { ...CONFIG.devices, tiny: { extends: "bare" } };
const config = (more) =>
  JSON.stringify({ rules: { mp3: CONFIG.rules.mp3, wide: CONFIG.rules.wide }, devices: DEVICES, ...more });
const project = (rule, files) =>
  scratch({ "annocracy.config.json": config(), "src/lib.js": LIB, "src/main.js": throwing(rule), ...files });

test("a fault is told once, with its devices, and nothing is written", async () => {
  const root = project("!wide");
  const before = treeOf(root);
  const { status, stdout, stderr } = await annocracy(root, "check");
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout.match(/absent-throw/g)).toHaveLength(1);
  expect(stdout).toMatch(/^src.main\.js:3:1: error absent-throw: .* \(devices bare, tiny\)$/m);
  expect(stdout).toMatch(/Checked 2 files for 3 devices: 1 error\.\n$/);
  expect(stdout).not.toContain("\x1b");
  expect(treeOf(root)).toEqual(before);
});

test("checking one device or one file does not make the rest look unused", async () => {
  const root = project("wide");
  expect((await annocracy(root, "check", "--device", "bare")).stdout).toBe(
    "Checked 2 files for 1 device: no faults.\n",
  );
  expect((await annocracy(root, "check", "src/lib.js")).stdout).toBe("Checked 1 file for 3 devices: no faults.\n");
});

test("warnings fail only beyond --max-warnings", async () => {
  const root = project("mp3");
  expect(await annocracy(root, "check")).toMatchObject({ status: 0, stdout: expect.stringContaining("unused-rule") });
  expect((await annocracy(root, "check", "--max-warnings", "0")).status).toBe(1);
});

test("a counter-example fails the preset as `properties`, and so does the command that is printed", async () => {
  const root = project("wide");
  const { status, stdout } = await annocracy(root, "check", "--all-configurations");
  expect(status).toBe(1);
  const properties = JSON.parse(/shows with properties: (.*)/.exec(stdout)[1]);
  expect(properties).toEqual({ "audio.formats": [], "screen.width": 320 });
  for (const device of Object.keys(DEVICES)) {
    expect(() => transform(root, "src/main.js", { device, properties })).toThrow("absent-throw");
  }
  const words = /try: annocracy (.*)/.exec(stdout)[1].replaceAll("'", "").split(" ");
  expect(await annocracy(root, ...words)).toMatchObject({ status: 1, stdout: expect.stringContaining("absent-throw") });
});

test("a proof needs no listed device", async () => {
  const bare = config({ devices: {}, types: { "audio.formats": "list", "screen.width": "number" } });
  const { status, stdout } = await annocracy(project("wide && mp3", { "annocracy.config.json": bare }), "check", "-a");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/no faults\.\nProved: every possible configuration builds/),
  ]);
});

test("--json has each fault with its place, devices, causes and counter-example", async () => {
  const { status, stdout } = await annocracy(project("!wide"), "check", "--json", "-a");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    devices: ["bare", "full", "tiny"],
    errors: 1,
    warnings: 0,
    proof: { proved: false, questions: 1, undecided: 0 },
    diagnostics: [
      {
        code: "absent-throw",
        file: "src/main.js",
        line: 3,
        devices: ["bare", "tiny"],
        causes: [{ file: "src/lib.js", line: 1 }, { file: "annocracy.config.json" }, {}],
        counterExample: { properties: { "audio.formats": [] }, smallest: true },
      },
    ],
  });
});

test("--json is JSON for a broken config and a broken file too", async () => {
  for (const files of [{ "annocracy.config.json": "{" }, { "src/lib.js": `${LIB}}` }]) {
    const { status, stdout } = await annocracy(project("wide", files), "check", "--json");
    expect([status, JSON.parse(stdout).diagnostics[0].severity]).toEqual([1, "error"]);
  }
});

describe("--sarif", () => {
  const fromPackage = createRequire(require.resolve("@microsoft/jest-sarif"));
  const ajv = new (fromPackage("ajv"))({ schemaId: "auto", format: "full" });
  ajv.addMetaSchema(fromPackage("ajv/lib/refs/json-schema-draft-04.json"));
  const validate = ajv.compile(fromPackage("./schemas/sarif-2.1.0-rtm.5.json"));

  async function sarifOf(cwd, ...args) {
    const log = JSON.parse((await annocracy(cwd, "check", "--sarif", ...args)).stdout);
    validate(log);
    expect(validate.errors).toBeNull();
    return log.runs[0];
  }

  test("is valid, with paths from the top of the repository", async () => {
    const root = scratch({
      ".git/HEAD": "",
      "app/annocracy.config.json": config(),
      "app/lib.js": LIB,
      "app/[id] ü#.js": throwing("wide"),
    });
    const { results, tool } = await sarifOf(path.join(root, "app"), "-a");
    expect(results).toMatchObject([{ ruleId: "absent-throw", level: "error", relatedLocations: [{}, {}] }]);
    expect(tool.driver.rules[results[0].ruleIndex].id).toBe("absent-throw");
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "app/%5Bid%5D%20%C3%BC%23.js" },
      region: { startLine: 3, startColumn: 1 },
    });
    expect(validate({ version: "2.1.0", runs: [{ tool, results: [{ ...results[0], level: "fatal" }] }] })).toBe(false);
  });

  test("is valid with no results, and with no config", async () => {
    expect((await sarifOf(project("wide"))).results).toEqual([]);
    expect((await sarifOf(project("wide", { "annocracy.config.json": "[" }))).results).toHaveLength(1);
  });
});

test("colour is there when asked for, and NO_COLOR wins", async () => {
  const run = async (env) => (await finished(start(project("!wide"), [MAIN, "check"], env))).stdout;
  expect(await run({ FORCE_COLOR: "1" })).toContain("\x1b[31merror absent-throw");
  expect(await run({ FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain("\x1b");
});

test.each([
  [["src/mian.js"], "Did you mean 'src/main.js'"],
  [["--device", "bar"], "Did you mean 'bare'"],
  [["--json", "--sarif"], "cannot be used with"],
  [["-a", "-p", "a=1"], "cannot be used with"],
  [["-a", "--missed-inlines", "error"], "does not cover kept @Inline calls"],
  [["--max-steps", "many"], "whole number"],
])("check %j is wrong usage", async (args, text) => {
  const { status, stderr } = await annocracy(scratchProject({ "src/main.js": "" }), "check", ...args);
  expect([status, stderr.replaceAll("\\", "/")]).toEqual([2, expect.stringContaining(text)]);
});
