// Small random projects, and random edits of them.
const fc = require("fast-check");
const { CONFIG } = require("./scratch");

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
    fc.oneof(
      fc.constant(""),
      line((i) => `import { f as k } from "./m${i}"; export class S { track; fill() { this.track = k(); } }`, other),
      line((i) => `import { S as T } from "./m${i}"; new T().track.go();`, other),
      line(
        (code) => `export function touch(x) { ${code}; }`,
        fc.constantFrom("x.track = 1", "x.track.go()", "x.start()"),
      ),
      line((i) => `import { f as k } from "./m${i}"; export const table = { start: k };`, other),
      line((i) => `import { table as rows } from "./m${i}"; rows.start();`, other),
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
      fc.nat(3),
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

const config = JSON.stringify({ ...CONFIG, rules: [CONFIG.rules, "extra.xml"] });

const project = line(
  (texts, rules) => ({
    "annocracy.config.json": config,
    "extra.xml": rules,
    "src/a.txt": "",
    ...Object.fromEntries(texts.map((text, index) => [`src/m${index}.ts`, text])),
  }),
  fc.array(source, { minLength: FILES, maxLength: FILES }),
  ruleFile,
);

/** Calls `check` with a project's files and a list of changes. `SEED` and `RUNS` make a longer run. */
function forRandomEdits(check, runs) {
  const property = fc.property(project, fc.array(change, { minLength: 6 }), (files, changes) =>
    check({ ...files }, changes),
  );
  fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? runs) });
}

module.exports = { forRandomEdits };
