/* The proof against real builds of every configuration. PROOF_RUNS and PROOF_SEED make it longer, or another. */
const { generateProject } = require("../project/generate");
const { removeScratch, scratch } = require("../support/scratch");
const { combinations, open, seeded } = require("./support");

const RUNS = Number(process.env.PROOF_RUNS ?? 15);
const SEED = Number(process.env.PROOF_SEED ?? 1);

/** For each property: comparisons, and values that between them give every possible set of answers. */
const PROPERTIES = {
  width: {
    comparisons: ["width >= 320", "width > 320", "width < 640", "width == 640", "width != 320", "width <= 640"],
    values: [100, 320, 400, 640, 700, null],
  },
  os: {
    comparisons: ["os >= 3.10", "os > 3.9", "os == 3.9", "os < 3.10", "os != '3.10'"],
    values: ["3.2", "3.9", "3.9.5", "3.10", "4", null],
  },
  vendor: { comparisons: ["vendor == 'lg'", "vendor == 'sony'", "vendor != 'lg'"], values: ["lg", "sony", "x", null] },
  hdr: { comparisons: ["hdr == true", "hdr == false", "hdr != true"], values: [true, false, null] },
  codecs: {
    comparisons: ["codecs contains 'mp3'", "codecs contains 'aac'", "codecs == 'mp3'"],
    values: [[], ["mp3"], ["aac"], ["mp3", "aac"], ["mp3", "x"], null],
  },
};

afterEach(removeScratch);

function randomConfig({ below, pick }) {
  const names = [...new Set([0, 1, 2].map(() => pick(Object.keys(PROPERTIES))))];
  const comparison = () => pick(PROPERTIES[pick(names)].comparisons);
  const expression = () =>
    pick([
      comparison(),
      `!(${comparison()})`,
      `${comparison()} && ${comparison()}`,
      `${comparison()} || ${comparison()}`,
    ]);
  const device = () => ({
    properties: Object.fromEntries(names.map((n) => [n, pick(PROPERTIES[n].values.slice(0, -1))])),
  });
  const config = {
    rules: { a: expression(), b: expression(), c: expression() },
    constraints: below(3) === 0 ? [`${comparison()} || ${comparison()}`] : [],
    types: names.includes("os") ? { os: "version" } : {},
    devices: { one: device(), two: device() },
  };
  return { config, values: Object.fromEntries(names.map((name) => [name, PROPERTIES[name].values])) };
}

/** Small programs that lean on the faults of swaps and of @Inline, which the general generator never makes. */
function swappingProject({ below, pick }) {
  const rule = () => pick(["a", "b", "c", "!a", "!b", "a && c", "b || c"]);
  const tag = () => (below(2) ? `/** @Existence("${rule()}") */ ` : "");
  const choices = (...owners) =>
    owners.map((owner) => (below(2) ? `/** @Implementation("${rule()}", "${owner}") */ ` : "")).join("");
  const body = () =>
    pick(["{}", "{ return value(); }", "{ log(); return value(); }", "{ throw value(); }", "{ helper(); }"]);
  const owner = (name, ...next) =>
    `${below(3) ? "" : tag()}${choices(...next)}/** @ImplementationOwner */ function ${name}() ${body()}`;
  return {
    "base.js": [
      `${tag()}export function value() { return 1; }`,
      `${tag()}export class Base {\n${tag()}/** @Inline */ size() { return 1; }\n}`,
    ].join("\n"),
    "main.js": [
      'import { Base, value } from "./base.js";',
      `${tag()}export class Derived extends Base {\n${tag()}size() { return 2; }\n}`,
      "function helper() { if (!value()) log(); }",
      `${tag()}${choices("first", "second", "value")}export function target() ${body()}`,
      owner("first", "second"),
      owner("second", ...(below(3) ? [] : ["first"])),
      "export class Player {",
      `${tag()}${choices("member", "second", "value")}play() ${body()}`,
      `/** @ImplementationOwner */ member() ${pick([body(), "{ return this.rate(); }", "{ if (!this.rate()) log(); }"])}`,
      `${tag()}rate() { return 1; }`,
      "}",
      `${choices("first", "arrowOwner")}export const arrow = () => ${pick(["1", "value()", body()])};`,
      `/** @ImplementationOwner */ const arrowOwner = () => ${pick(["1", "value()", "[value(), 1]", body()])};`,
      ...["target()", "arrow()", "new Player().play()"].map((call) =>
        pick(["", `log([${call}, 1]);`, `log(ready ? ${call} : 0);`]),
      ),
    ].join("\n"),
  };
}

const keyOf = ({ code, place }) => `${code} ${place.file}:${place.line}:${place.column}`;
const errorKeys = (diagnostics) => diagnostics.filter(({ severity }) => severity === "error").map(keyOf);
const agrees = (properties, part) => Object.entries(part).every(([name, value]) => properties[name] === value);

/** Whether some choice of fewer values than `size` shows the fault wherever they hold, and on a possible device. */
function hasSmallerExample(key, size, rows, values) {
  const open = Object.fromEntries(Object.entries(values).map(([name, options]) => [name, [undefined, ...options]]));
  return combinations(open)
    .map((part) => Object.fromEntries(Object.entries(part).filter(([, value]) => value !== undefined)))
    .filter((part) => Object.keys(part).length < size)
    .map((part) => rows.filter(({ properties }) => agrees(properties, part)))
    .some((matching) => matching.every(({ errors }) => errors.includes(key)) && matching.some((row) => row.isPossible));
}

function compareWithBruteForce(random, makeFiles, tally) {
  const { config, values } = randomConfig(random);
  const project = open(scratch({ ...makeFiles(random), "annocracy.config.json": JSON.stringify(config) }));
  const { engine } = project;
  const errorsWith = (properties) => errorKeys(project.diagnosticsOn(engine.build("one", properties)));
  const known = new Map();
  const rows = combinations(values).map((properties) => {
    const build = engine.build("one", properties);
    // The sources see only these three rules.
    const answers = ["a", "b", "c"].map((id) => build.holds(id)).join();
    if (!known.has(answers)) known.set(answers, errorsWith(properties));
    return {
      properties,
      errors: known.get(answers),
      isPossible: config.constraints.every((text) => build.holds(text)),
    };
  });
  const expected = new Set(rows.flatMap(({ errors, isPossible }) => (isPossible ? errors : [])));

  const { faults, proof } = project.check({ allConfigurations: true });
  const found = faults.filter(({ severity, counterExample }) => severity === "error" && counterExample);
  const onListed = faults.some(({ severity, devices }) => severity === "error" && devices.length > 0);
  expect(proof).toMatchObject({ proved: expected.size === 0 && !onListed, undecided: 0 });
  // Where a swap fails, the build goes on with the wrong body, and what else it says is of no account.
  const clean = rows.filter(({ errors }) => !errors.some((key) => /^(absent-owner|owner-mismatch)/.test(key)));
  const ofSwaps = (key) => /^(absent-owner|owner-mismatch)/.test(key);
  const required = [...expected].filter(
    (key) => ofSwaps(key) || clean.some((row) => row.isPossible && row.errors.includes(key)),
  );
  expect(found.map(keyOf)).toEqual(expect.arrayContaining(required));
  expect([...expected]).toEqual(expect.arrayContaining(found.map(keyOf)));

  for (const fault of found) {
    const { properties, smallest } = fault.counterExample;
    const elsewhere = { ...random.pick(rows).properties, ...properties };
    expect(errorsWith(elsewhere)).toContain(keyOf(fault));
    expect(smallest).toBe(true);
    const isPlain = clean.length === rows.length && found.filter((other) => keyOf(other) === keyOf(fault)).length === 1;
    if (isPlain) expect(hasSmallerExample(keyOf(fault), Object.keys(properties).length, rows, values)).toBe(false);
  }
  tally.proved += Number(proof.proved);
  tally.unlisted += found.filter(({ devices }) => devices.length === 0).length;
}

test.each([
  ["general", (random) => generateProject(random.below).annotated, RUNS],
  ["swapping", swappingProject, RUNS * 4],
])(
  "the proof finds just the faults that building every configuration finds, in %s projects",
  (_, makeFiles, runs) => {
    const tally = { proved: 0, unlisted: 0 };
    for (let seed = SEED; seed < SEED + runs; seed++) {
      try {
        compareWithBruteForce(seeded(seed), makeFiles, tally);
      } catch (error) {
        throw new Error(`PROOF_SEED=${seed}: ${error.message}`, { cause: error });
      }
      removeScratch();
    }
    // The test would pass for projects that all fail on a listed device, or never fail.
    expect(tally.proved).toBeGreaterThan(0);
    expect(tally.unlisted).toBeGreaterThan(0);
  },
  3_600_000,
);
