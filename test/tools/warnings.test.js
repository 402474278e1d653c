const { CONFIG, removeScratch, scratchProject } = require("../support/scratch");
const { label, open } = require("./support");

afterAll(removeScratch);

/** Without `unused-rule`, since few cases use every rule. */
function warningsOf(lines, settings, files = {}) {
  const { faults } = open(scratchProject({ "main.js": lines.join("\n"), ...files })).check(settings);
  return faults.filter(({ code }) => code !== "unused-rule").map(label);
}

describe("code that no device gets", () => {
  test("is named once: not what lies inside it, nor what uses it", () => {
    const lib = '/** @Existence("never") */\nexport function wall() {\n/** @Existence("never") */ log();\n}';
    const main = ['import { wall } from "./lib.js";', "const size = wall();", "log(size);"];
    expect(warningsOf(main, {}, { "lib.js": lib })).toEqual(["dead-code lib.js:2"]);
  });

  test("includes dead branches, members and whole files", () => {
    const main = [
      'import { rule } from "annocracy";',
      'if (rule("never")) log(1);',
      'if (rule("mp3 || legacy")) log(2);',
      "else log(3);",
      'log(rule("never") ? 4 : 5);',
      'rule("never") && log(6);',
      'export class A { /** @Existence("mp3 && legacy") */ m() {} }',
    ];
    const lines = [2, 4, 5, 6, 7].map((line) => `dead-code main.js:${line}`);
    const file = '/** @file @Existence("never") */\nexport const a = 1;';
    expect(warningsOf(main, {}, { "gone.js": file })).toEqual(["dead-code gone.js:1", ...lines]);
  });

  test("includes a use of two things that no device has together", () => {
    const main = [
      '/** @Existence("mp3") */ export const a = 1;',
      '/** @Existence("legacy") */ export const b = 2;',
      "const sum = a + b;",
      "log(sum);",
    ];
    expect(warningsOf(main)).toEqual(["dead-code main.js:3"]);
  });

  test("leaves alone what some device gets, fallbacks, inlined functions and a target's own body", () => {
    const main = [
      '/** @Existence("mp3") */ export const a = 1;',
      "/** @Inline */ function twice(x) { return x * 2; }",
      "log(twice(a ?? 0));",
      '/** @Implementation("mp3", "one") @Implementation("legacy", "two") */ export function f() { log(0); }',
      "/** @ImplementationOwner */ function one() { log(1); }",
      "/** @ImplementationOwner */ function two() { log(2); }",
    ];
    expect(warningsOf(main)).toEqual([]);
  });

  test("means no possible device with --all-configurations", () => {
    const main = ['/** @Existence("never") */ log(1);', '/** @Existence("never && !wide") */ log(2);'];
    expect(warningsOf(main)).toEqual(["dead-code main.js:1", "dead-code main.js:2"]);
    expect(warningsOf(main, { allConfigurations: true })).toEqual(["dead-code main.js:2"]);
  });
});

describe("implementations", () => {
  const choosing = (first, second) => [
    `/** @Implementation("${first}", "one")`,
    ` *  @Implementation("${second}", "two") */ export function f() {}`,
    "/** @ImplementationOwner */ function one() {}",
    "/** @ImplementationOwner */ function two() {}",
  ];

  test.each([
    ["wide", "screen.width >= 640", ["hidden-implementation main.js:2"], ["hidden-implementation main.js:2"]],
    ["wide", "never", ["hidden-implementation main.js:2"], ["hidden-implementation main.js:2"]],
    ["wide", "mp3", ["hidden-implementation main.js:2"], []],
    ["legacy", "never", ["dead-code main.js:2"], []],
    ["wide", "screen.width >= 100", [], []],
  ])("%s and then %s", (first, second, listed, possible) => {
    expect(warningsOf(choosing(first, second))).toEqual(listed);
    expect(warningsOf(choosing(first, second), { allConfigurations: true })).toEqual(possible);
  });

  test("an owner that nothing names is unused", () => {
    expect(warningsOf(["export {};", "/** @ImplementationOwner */ function spare() {}"])).toEqual([
      "unused-owner main.js:2",
    ]);
  });
});

describe("unused rules", () => {
  function unused(main, config = {}) {
    const rules = { ...CONFIG.rules, rich: "MP3 && wide" };
    const files = { "main.js": main, "annocracy.config.json": JSON.stringify({ ...CONFIG, rules, ...config }) };
    const { faults } = open(scratchProject(files)).check();
    return faults.filter(({ code }) => code === "unused-rule").map(({ message }) => /'(.*?)'/.exec(message)[1]);
  }

  test("are those that no annotation, call or constraint leads to", () => {
    expect(unused('/** @Existence("Rich") */ log();')).toEqual(["legacy", "never"]);
    const main = 'import { rule } from "annocracy"; log(rule("!legacy"));';
    expect(unused(main, { constraints: ["!never"] })).toEqual(["mp3", "wide", "rich"]);
  });

  test("are not guessed at while a file or a name is broken", () => {
    expect(unused('/** @Existence("rich") */ log(;')).toEqual([]);
    expect(unused('/** @Existence("rihc") */ log();')).toEqual([]);
  });
});

test("a kept @Inline call is a warning, once for all devices", () => {
  const main = "/** @Inline */\nexport function* ids() {}\nids();";
  const { faults } = open(scratchProject({ "main.js": main })).check();
  expect(faults.filter(({ code }) => code === "missed-inline")).toMatchObject([{ devices: ["bare", "full"] }]);
});
