const fs = require("node:fs");
const path = require("node:path");
const fc = require("fast-check");
const { CONFIG, removeScratch, scratch, scratchProject, writeFiles } = require("../support/scratch");
const { PLAYER, treeOf } = require("./support");

const { Builder } = require("../../dist/cli/build/builder");
const { Session } = require("../../dist/cli/build/watch/session");

afterAll(removeScratch);

const optionsFor = (root, more) => ({
  config: path.join(root, "annocracy.config.json"),
  out: path.join(root, "out"),
  emit: "source",
  ...more,
});

/** Watch mode without the watcher. `edit` takes each file's text, or null to delete it. */
function watched(root, options) {
  const session = new Session(path.join(root, "src"), optionsFor(root, { ...options, watch: true }));
  session.build();
  return (files) => {
    for (const [name, text] of Object.entries(files)) {
      if (text === null) fs.rmSync(path.join(root, name), { force: true });
      else writeFiles(root, { [name]: text });
    }
    return session.build(new Set(Object.keys(files).map((name) => path.join(root, name))));
  };
}

test("a rebuild redoes only what can differ", () => {
  const box = 'export class Box {\n  /** @Existence("wide") */\n  grow() {}\n}\n';
  const edit = watched(
    scratchProject({
      ...PLAYER,
      "src/box.mjs": box,
      "src/any.mjs": "export function use(thing) {\n  thing.grow();\n}\n",
      "src/plain.mjs": "export const a = 1;\n",
      "src/user.mjs": 'import { a } from "./plain.mjs";\n',
    }),
  );
  const redone = (files) => edit(files).redone;
  const audio = PLAYER["src/audio.mjs"];
  expect(redone({ "src/plain.mjs": "export const a = 1, b = 2;\n" })).toEqual(["plain.mjs"]);
  expect(redone({ "src/audio.mjs": `\n\n${audio.replace("log", "info")}` })).toEqual(["audio.mjs"]);
  expect(redone({ "src/audio.mjs": audio.replace("mp3", "wide") })).toEqual(["audio.mjs", "main.mjs"]);
  expect(redone({ "src/box.mjs": box.replace("wide", "mp3") })).toEqual(["any.mjs", "box.mjs"]);
  expect(redone({ "src/far.mjs": 'import "./main.mjs";\n// @Existence("mp3")\nrun();' })).toEqual(["far.mjs"]);
  expect(redone({ "src/audio.mjs": audio })).toEqual(["audio.mjs", "main.mjs"]);
  expect(redone({ "src/new.mjs": "" })).toEqual(["new.mjs"]);
  expect(redone({ "src/new.mjs": null })).toEqual([]);
});

const FILES = 6;
const rule = fc.constantFrom("mp3", "wide", "legacy", "extra");
const tag = fc.option(
  rule.map((name) => `/** @Existence("${name}") */ `),
  { nil: "", freq: 2 },
);
const other = fc.nat(FILES - 1);
const member = fc.constantFrom("play", "stop");
const line = (make, ...parts) => fc.tuple(...parts).map((values) => make(...values));

/** Each slot declares its own names, so any choice of lines is a valid module. */
const source = fc
  .tuple(
    fc.constantFrom("", "\n\n"),
    fc.oneof(
      line((t, n) => `${t}export function f() { console.log(${n}); }`, tag, fc.nat(2)),
      line((n) => `/** @Inline */ export function f() { console.log(${n}); }`, fc.nat(2)),
      line((i) => `import { f as g } from "./m${i}"; /** @Inline */ export function f() { g(); }`, other),
      line((i) => `import { f as g } from "./m${i}"; export const f = () => g();`, other),
      line((i) => `export { f } from "./m${i}";`, other),
      line((i) => `export * from "./m${i}";`, other),
    ),
    fc.oneof(
      line((t, m) => `export class C { ${t}${m}() {} }`, tag, member),
      line((m, n) => `export class C { /** @Inline */ ${m}() { console.log(${n}); } }`, member, fc.nat(1)),
      line(
        (i, t, m) => `import { C as B } from "./m${i}"; export class C extends B { ${t}${m}() {} }`,
        other,
        tag,
        member,
      ),
      line((i) => `import { C as B } from "./m${i}"; export class C extends B {}`, other),
      fc.constant("export interface C {}"),
      line((i) => `export { C } from "./m${i}";`, other),
    ),
    fc.oneof(
      fc.constant(""),
      line((i) => `import { f as h } from "./m${i}"; h();`, other),
      line((i, m) => `import { C as D } from "./m${i}"; new D().${m}();`, other, member),
      line((i, m) => `import type { C as D } from "./m${i}"; export function typed(d: D) { d.${m}(); }`, other, member),
      line((t, m) => `const part = { ${m}() {} }; export const whole = { ${t}...part };`, tag, member),
      fc.constant("export const list = { split() {} };"),
      line((m) => `export function made(x) { x.split().${m}(); }`, member),
      line((i) => `import * as all from "./m${i}"; console.log(all);`, other),
      line((m) => `export function unknown(x) { x.${m}(); x.f(); }`, member),
    ),
  )
  .map((lines) => lines.join("\n"));

const fileName = line(
  (i, shadows) => (shadows ? `src/m${i}/index.ts` : `src/m${i}.ts`),
  other,
  fc.nat(4).map((n) => n === 0),
);
const ruleFile = rule.map(
  (name) => `<rule-definition id="extra"><rule ref="${name.replace("extra", "never")}"/></rule-definition>`,
);

/** Takes the project's files, and gives those to change. */
const change = fc.oneof(
  { weight: 4, arbitrary: line((name, text) => () => ({ [name]: text }), fileName, source) },
  {
    weight: 6,
    arbitrary: line(
      (name, text, slot) => (files) => ({ [name]: withLine(files[name] ?? text, text, slot) }),
      fileName,
      source,
      fc.nat(2),
    ),
  },
  { weight: 3, arbitrary: line((name) => (files) => ({ [name]: files[name] ? `\n${files[name]}` : null }), fileName) },
  { weight: 2, arbitrary: line((name) => () => ({ [name]: null }), fileName) },
  { weight: 1, arbitrary: line((text) => () => ({ "extra.xml": text }), ruleFile) },
);

function withLine(text, donor, slot) {
  const lines = text.split("\n");
  return lines.with(-1 - slot, donor.split("\n").at(-1 - slot)).join("\n");
}

/** What a build told and wrote, with the project's path taken out. */
function resultOf({ faults, folders }, root) {
  const told = faults.map(({ code, message, place, devices }) => ({ code, message, place, devices }));
  const tree = folders && treeOf(path.join(root, "out"));
  return JSON.parse(JSON.stringify({ told, tree }).replaceAll(root, ""));
}

test.each([[{}], [{ byVariant: true, sourceMaps: true }], [{ emit: "js" }]])(
  "after random edits, a rebuild equals a clean build: %j",
  (options) => {
    const config = JSON.stringify({ ...CONFIG, rules: [CONFIG.rules, "extra.xml"] });
    const sources = fc.array(source, { minLength: FILES, maxLength: FILES });
    let written = 0;
    const property = fc.property(sources, ruleFile, fc.array(change, { minLength: 6 }), (texts, rules, changes) => {
      const files = { "annocracy.config.json": config, "extra.xml": rules, "src/a.txt": "" };
      texts.forEach((text, index) => (files[`src/m${index}.ts`] = text));
      const root = scratch(files);
      const edit = watched(root, options);
      for (const next of changes) {
        const edits = next(files);
        const rebuilt = resultOf(edit(edits), root);
        Object.assign(files, edits);
        const copy = scratch(Object.fromEntries(Object.entries(files).filter(([, text]) => text !== null)));
        expect(rebuilt).toEqual(resultOf(new Builder(path.join(copy, "src"), optionsFor(copy, options)).build(), copy));
        if (rebuilt.tree) written++;
      }
      removeScratch();
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 8) });
    expect(written).toBeGreaterThan(10);
  },
);
