/*
 * Generates a small project in which one declaration, `thing`, travels through objects, aliases, tables, promises and
 * files to a use under a guard. It has two scenarios: with `on` the use is reached, and without it is not.
 *
 *   export function thing(x) { return x + 1; }                         a thing
 *   const v0 = { held: thing, other: 1 };                              a way
 *   if (on) { const v1 = await Promise.resolve(v0.held); log(v1(1)); } a guard, another way, and a use
 */
const { Chooser } = require("./generate");

const called = (value) => `${value}(1)`;
const itself = (value) => value;

/** `name` is what travels. `ask` leads from it to the thing, and `use` from that to a positive number. */
const THINGS = [
  { text: "function thing(x) { return x + 1; }", use: called },
  { text: "const thing = (x) => x + 1;", use: called },
  { text: "const thing = { size: 2 };", use: (value) => `${value}.size` },
  { text: "const thing = [2, 3];", use: (value) => `${value}[0]` },
  { text: "class thing { size = 2; }", use: (value) => `new (${value})().size` },
  { text: "const owner = { thing(x) { return x + 1; }, other: 1 };", use: called },
  { text: "const owner = { thing: { size: 2 }, other: 1 };", use: (value) => `${value}.size` },
  { text: "class owner { static thing(x) { return x + 1; } }", use: called },
  { text: "const owner = new Owner();", before: "class Owner { thing(x) { return x + 1; } }", use: called },
  { text: "const owner = new Owner();", before: "class Owner { thing = [2]; }", use: (value) => `${value}.length` },
  { text: "const owner = { get thing() { return [2]; }, other: 1 };", use: (value) => `${value}[0]` },
  {
    text: "const owner = new Owner();",
    before: "class Base { thing(x) { return x + 1; } } class Owner extends Base { other = 1; }",
    use: called,
  },
  {
    text: "const owner = make();",
    before: "function make() { return { thing: (x) => x + 1, other: 1 }; }",
    use: called,
  },
].map((thing) =>
  thing.text.includes("owner")
    ? { ...thing, name: "owner", ask: (value) => `${value}.thing` }
    : { ...thing, name: "thing", ask: itself },
);

/** Each takes a value and a fresh name, and gives statements and an expression for the same value. */
const WAYS = [
  (value, v) => [`const ${v} = ${value};`, v],
  (value, v) => [`let ${v}; ${v} = ${value};`, v],
  (value, v) => [`let ${v} = null; if (!${v}) ${v} = ${value};`, v],
  (value, v) => [`let ${v}; ${v} ??= ${value};`, v],
  (value, v) => [`const ${v} = { held: ${value}, other: 1 };`, `${v}.held`],
  (value, v) => [`const ${v} = { inner: { held: ${value} } };`, `${v}.inner.held`],
  (value, v) => [`const ${v} = {}; ${v}.held = ${value};`, `${v}.held`],
  (value, v) => [`const { held: ${v} } = { held: ${value}, other: 1 };`, v],
  (value, v) => [`const ${v} = { ...{ held: ${value} }, other: 1 };`, `${v}.held`],
  (value, v) => [`const ${v} = Object.assign({ other: 1 }, { held: ${value} });`, `${v}.held`],
  (value, v) => [`const ${v} = Object.freeze({ held: ${value}, other: 1 });`, `${v}.held`],
  (value, v) => [`const ${v} = { get held() { return ${value}; } };`, `${v}.held`],
  (value, v) => [`const [, ${v}] = [1, ${value}];`, v],
  (value, v) => [`const ${v} = [1, ${value}];`, `${v}[1]`],
  (value, v) => [`const ${v}f = () => [1, ${value}]; const [, ${v}] = ${v}f();`, v],
  (value, v) => [`const ${v} = { first: 1, second: ${value} };`, `${v}[pass("second")]`],
  (value, v) => [`const ${v} = [{ make: ${value}, rank: 2 }];`, `${v}[0].make`],
  (value, v) => [`const ${v} = []; ${v}.push({ make: ${value}, rank: 2 });`, `${v}.find((row) => row.rank).make`],
  (value, v) => [`const ${v} = new Map([["key", ${value}]]);`, `${v}.get("key")`],
  (value, v) => [`const ${v} = pass(${value});`, v],
  (value, v) => [`const ${v} = pass({ held: ${value}, other: 1 });`, `${v}.held`],
  (value, v) => [`const ${v} = () => ${value};`, `${v}()`],
  (value, v) => [`function ${v}() { return { held: ${value}, other: 1 }; }`, `${v}().held`],
  (value, v) => [`function ${v}(given = ${value}) { return given; }`, `${v}()`],
  (value, v) => [`function ${v}({ held }) { return held; }`, `${v}({ held: ${value}, other: 1 })`],
  (value, v) => [`let ${v}; each([1], () => { ${v} = ${value}; });`, v],
  (value, v) => [`class ${v} { held = ${value}; }`, `new ${v}().held`],
  (value, v) => [`class ${v} { constructor() { this.held = ${value}; } }`, `new ${v}().held`],
  (value, v) => [
    `class ${v} { #held; constructor() { this.#held = ${value}; } take() { return this.#held; } }`,
    `new ${v}().take()`,
  ],
  (value, v) => [
    `class ${v} { constructor(options) { this.options = options; } }`,
    `new ${v}({ held: ${value} }).options.held`,
  ],
  (value, v) => [`const { other: ${v}o, ...${v} } = { held: ${value}, other: 1 };`, `${v}.held`],
  (value, v) => [`const { held: ${v} = ${value} } = { other: 1 };`, v],
  (value, v) => [`const ${v} = Object.create({ held: ${value} });`, `${v}.held`],
  (value, v) => [`const ${v} = Object.fromEntries([["held", ${value}]]);`, `${v}.held`],
  (value, v) => [`const ${v} = new Map(); ${v}.set("key", ${value});`, `${v}.get("key")`],
  (value, v) => [`const ${v} = [1].map(() => ${value});`, `${v}[0]`],
  (value, v) => [`const ${v} = pass(true) ? ${value} : null;`, v],
  (value, v) => [`const ${v} = pass(null) || ${value};`, v],
  (value, v) => [`const ${v} = (...all) => all[1];`, `${v}(1, ${value})`],
  (value, v) => [`let ${v}; const ${v}set = (given) => { ${v} = given; }; ${v}set(${value});`, v],
  (value, v) => [`const ${v} = { held: null, fill() { this.held = ${value}; } }; ${v}.fill();`, `${v}.held`],
  (value, v) => [`class ${v}b { take() { return ${value}; } } class ${v} extends ${v}b {}`, `new ${v}().take()`],
  (value, v) => [`function Make${v}() { this.held = ${value}; }`, `new Make${v}().held`],
  (value, v) => [`class ${v} { static held = ${value}; }`, `${v}.held`],
  (value, v) => [`function Make${v}() {} Make${v}.prototype.held = ${value};`, `new Make${v}().held`],
  (value, v) => [`const ${v} = Object.defineProperty({}, "held", { value: ${value} });`, `${v}.held`],
  (value, v) => [`let ${v}; ({ held: ${v} } = { held: ${value}, other: 1 });`, v],
  (value, v) => [`let ${v}; try { ${v} = ${value}; } finally { log("set"); }`, v],
  (value, v) => [`let ${v}; switch (pass(1)) { case 1: ${v} = ${value}; break; default: ${v} = null; }`, v],
  (value, v) => [`const ${v} = (function () { log("made"); return { held: ${value} }; })();`, `${v}.held`],
  (value, v) => [`const ${v} = pass.bind(null, ${value});`, `${v}()`],
  (value, v) => [`const ${v} = {}; Object.assign(${v}, { held: ${value} });`, `${v}.held`],
  (value, v) => [`const ${v} = {}; const ${v}fill = (to) => { to.held = ${value}; }; ${v}fill(${v});`, `${v}.held`],
  (value, v) => [`const ${v} = (given) => (key) => given[key];`, `${v}({ held: ${value} })("held")`],
  (value, v) => [`const ${v} = [{ held: ${value} }].reduce((all, one) => ({ ...all, ...one }), {});`, `${v}.held`],
  (value, v) => [`let ${v}; each([{ held: ${value}, other: 1 }], ({ held }) => { ${v} = held; });`, v],
  (value, v) => [`const ${v} = Object.values({ held: ${value} });`, `${v}[0]`],
  (value, v) => [`const ${v} = {}; ${v}[pass("held")] = ${value};`, `${v}.held`],
  (value, v) => [`const ${v} = [${value}].pop();`, v],
  (value, v) => [`let ${v}; for (const item of [${value}]) ${v} = item;`, v],
  (value, v) => [`function* ${v}() { yield ${value}; }`, `${v}().next().value`],
  (value, v) => [`const ${v} = []; ${v}.push(${value});`, `${v}[${v}.length - 1]`],
  (value, v) => [`const [${v}] = new Set([${value}]);`, v],
  (value, v) => [`const ${v} = (work) => work({ held: ${value}, other: 1 });`, `${v}(({ held }) => held)`],
  (value, v) => [`function ${v}() { if (${value}) return ${value}; }`, `${v}()`],
];

const AWAITED_WAYS = [
  (value, v) => [`const ${v}f = async () => ${value}; const ${v} = await ${v}f();`, v],
  (value, v) => [`const ${v} = await Promise.resolve(${value});`, v],
  (value, v) => [`const [, ${v}] = await Promise.all([1, ${value}]);`, v],
  (value, v) => [`const ${v} = await new Promise((resolve) => resolve(${value}));`, v],
  (value, v) => [`const ${v} = await Promise.resolve().then(() => ({ held: ${value} }));`, `${v}.held`],
];

/** Statements that get a number from the thing. */
const USES = [
  (number) => `log(${number});`,
  (number) => `let sum; sum = ${number}; log(sum.toFixed());`,
  (number) => `let sum; try { sum = ${number}; } catch { sum = 0; } log(sum.toFixed());`,
  (number) => `const state = { sum: ${number}, other: 1 }; log(state.sum.toFixed());`,
  (number) => `for (let at = 0; at < 4; at += ${number}) log(turn());`,
  (number) => `let at = 0; while (at < 4) { log(turn()); at += ${number}; }`,
  (number) => `each([1, 2], (item) => log(item + ${number}));`,
  (number) => `await new Promise((resolve) => { log("wait"); each([1], () => resolve(${number})); });`,
  (number) => `await Promise.resolve(1).then((one) => one + ${number}).then((sum) => log(sum.toFixed()));`,
  (number) => `const sums = [${number}, 1]; log(sums[1].toFixed());`,
  (number) => `const sums = [1]; sums.push(${number}); each(sums, (sum) => log(sum.toFixed()));`,
  (number) => `let sum; if (${number} > 0) sum = 1; log(sum.toFixed());`,
  (number) => `const sumOf = () => { if (${number} > 0) return 1; }; log(sumOf().toFixed());`,
  (number) => `let left = 2; do { log(turn()); if (${number}) left--; } while (left > 0);`,
  (number) => `for (;;) { log(turn()); if (${number}) break; }`,
  (number) => `await new Promise((resolve) => { const done = () => resolve(${number}); each([1], done); });`,
  (number) => `const left = [1, 2]; while (left.length > 0) { log(turn()); left.splice(0, ${number}); }`,
  (number) => `const down = (at) => { log(turn()); if (at > 0) down(at - ${number}); }; down(3);`,
  (number) =>
    `class Sum { constructor() { this.sum = ${number}; } show() { log(this.sum.toFixed()); } } new Sum().show();`,
  (number) => `const show = ({ sum }) => log(sum.toFixed()); show({ sum: ${number}, other: 1 });`,
  (number) => `const state = { sum: null }; state.sum = ${number}; log(state.sum.toFixed());`,
  (number) =>
    `let finish; const done = new Promise((resolve) => { finish = resolve; }); finish(${number}); await done;`,
  (number, thing) => `const has = Boolean(${thing}); log(has ? ${number} : 0);`,
  (number, thing) => `if (${thing} === undefined) log("none"); else log(${number});`,
  (number, thing) => `log(${thing} ? ${number} : 0);`,
  (number, thing) => `if (${thing} != null) log(${number}); else log("none");`,
  (number, thing) => `if (typeof ${thing} !== "undefined" && ${thing} !== null) log(${number});`,
  (number, thing) => `if (typeof ${thing} !== "undefined") log(${number});`,
  (number, thing) => `if (${thing} !== null) log(${number});`,
  (number) => `const sumOf = () => { if (${number}) return 1; }; log(sumOf().toFixed());`,
  (number) => `const at = { place: ${number} % 1, other: 1 }; log([{ size: 1 }][at.place].size);`,
  (number) => `const state = { sums: [${number}], other: 1 }; log(state.sums.pop().toFixed());`,
];

/** Each runs its statements only with `on`. What it does besides must not change. */
const GUARDS = [
  (body) => `if (on) { ${body} }`,
  (body) => `if (on) { ${body} } else log("off");`,
  (body) => `if (!on) return log("off"); ${body}`,
  (body) => `switch (on) { case true: { ${body} } break; default: log("off"); }`,
  (body) => `for (const _ of on ? [1] : []) { ${body} }`,
  (body) => `const work = async () => { ${body} }; await (on && work());`,
  (body) => `const table = { async true() { ${body} }, false() { log("off"); } }; await table[on]();`,
  (body) => `await attempt(!on).catch(async () => { ${body} });`,
  (body) => `await maybe(on, async () => { ${body} });`,
  (body) => `await maybe(on, async () => { ${body} }).then(() => log("after"));`,
];

/** Guards in which the thing stands in the same expression as the work that stays. */
const TIGHT_GUARDS = [
  (number) => `log(on ? ${number} : 0);`,
  (number) => `log(on && ${number});`,
  (number) => `log(!on || ${number});`,
  (number) => `log("sum", (on ? undefined : 0) ?? ${number});`,
  (number) => `const sum = on && ${number}; log(sum);`,
  (number) => `if (on && ${number} > 0) log("on"); else log("off");`,
  (number) => `if (!(on && ${number})) log("off");`,
  (number) => `const pick = (sum = ${number}) => sum; log(pick(on ? undefined : 0));`,
  (number) => `log([0, 1].filter((item) => item === 0 || (on && ${number})));`,
  (number) => `log((on ? [1] : []).map(() => ${number}));`,
  (number) => `log((on ? pass : null)?.(${number}));`,
  (number) => `(on ? [1] : []).forEach(() => log(${number}));`,
  (number) => `log({ sum: on ? ${number} : 0, other: 1 });`,
  (number) => `log(\`sum \${on ? ${number} : 0}\`);`,
  (number) => `log([1, ...(on ? [${number}] : []), 2]);`,
  (number) => `(on ? log : null)?.(${number});`,
  (number) => `let sum = on ? 0 : 1; sum ||= ${number}; log(sum);`,
  (number) => `const { sum = ${number} } = on ? {} : { sum: 0 }; log(sum);`,
  (number) => `if (!on) log("off"); else if (${number}) log("on");`,
  (number) => `switch (true) { case !on: log("off"); break; case ${number} > 0: log("on"); }`,
  (number) => `const sumOf = (wanted) => { if (wanted) return ${number}; return 0; }; log(sumOf(on));`,
  (number) => `const sumOf = (wanted) => { if (!wanted) return 0; return ${number}; }; log(sumOf(on));`,
  (number) => `await attempt(!on).then(() => log("off"), () => log(${number}));`,
  (number) => `await attempt(!on).then(() => log("off")).catch(() => ${number}).finally(() => log("after"));`,
  (number, thing) => `if (!on || !${thing}) return log("off"); log(${number});`,
  (number, thing) => `log(on && ${thing} ? ${number} : 0);`,
];

const HELPERS = `export const logged = [];
export const log = (...values) => void logged.push(values);
export const pass = (value) => value;
export function each(list, work) { for (const item of list) work(item); }
export async function maybe(on, work) { log("asked"); if (on) await work(); }
export async function attempt(works) { log("tried"); if (!works) throw new Error("failed"); }
/** Ends a loop that has lost its step as the engine ends a recursion. */
export function turn() { if (logged.length > 50) throw new RangeError("Maximum call stack size exceeded"); }`;
const IMPORT_HELPERS = 'import { attempt, each, log, maybe, pass, turn } from "./helpers";';

const WORKLOAD = `import { logged } from "./helpers";
import { main } from "./main";
export const scenarios = {};
for (const on of [false, true])
  scenarios[on ? "on" : "off"] = async () => { logged.length = 0; await main(on); return logged; };`;

class UseGenerator extends Chooser {
  sources = {};
  lines = [IMPORT_HELPERS];

  /** Adds up to `most` ways to `lines`, and gives the value at their end. */
  travel(value, ways, most, lines) {
    for (let left = this.below(most + 1); left > 0; left--) {
      const [statements, next] = this.pick(ways)(value, this.fresh("v"));
      lines.push(statements);
      value = next;
    }
    return value;
  }

  /** Ends the current file, and gives the value as the next one has it. */
  cross(value) {
    const [file, name] = [this.fresh("file"), this.fresh("e")];
    const [exported, imported, next] = this.pick([
      [`export const ${name} = ${value};`, `{ ${name} }`, name],
      [`export const ${name} = ${value};`, `* as ${file}`, `${file}.${name}`],
      [`const ${name} = ${value}; export { ${name} as renamed };`, `{ renamed as ${name} }`, name],
      [`export const ${name} = () => ${value};`, `{ ${name} }`, `${name}()`],
      [`export let ${name}; ${name} = ${value};`, `{ ${name} }`, name],
      [`export const { ${name} } = { ${name}: ${value}, other: 1 };`, `{ ${name} }`, name],
      [`export default ${value};`, name, name],
      [`export default { ${name}: ${value}, other: 1 };`, file, `${file}.${name}`],
    ]);
    this.sources[`${file}.js`] = [...this.lines, exported].join("\n");
    this.lines = [IMPORT_HELPERS, `import ${imported} from "./${file}";`];
    return next;
  }

  body({ ask, use }, value) {
    if (this.below(3) === 0) return this.pick(TIGHT_GUARDS)(use(ask(value)), ask(value));
    const inner = [];
    const thing = ask(this.travel(value, [...WAYS, ...AWAITED_WAYS], 2, inner));
    return this.pick(GUARDS)([...inner, this.pick(USES)(use(thing), thing)].join("\n"));
  }

  project() {
    const thing = this.pick(THINGS);
    this.lines.push(thing.before ?? "", thing.text);
    let value = thing.name;
    // A way at the top of a file touches the thing in every run, so most projects have none.
    if (this.below(3) === 0) value = this.travel(value, WAYS, 2, this.lines);
    if (this.below(3) === 0) value = this.cross(value);
    const main = `export async function main(on) {\nlog("start");\n${this.body(thing, value)}\nlog("end");\n}`;
    const sources = { ...this.sources, "main.js": [...this.lines, main].join("\n") };
    return { sources, files: { ...sources, "helpers.js": HELPERS, "workload.js": WORKLOAD }, workload: "workload.js" };
  }
}

module.exports = { generateUses: (below) => new UseGenerator(below).project() };
