/*
 * Random programs for the differential fuzzer. All variables share a handful of names, so that they shadow and
 * capture each other, and nearly every operation can be seen: through `log`, a getter, `valueOf`, an iterator or an
 * exception. Loops and recursion run on `fuel()`. See `RUNTIME` in differential.js for the names that they use.
 */

const NAMES = ["a", "b", "c", "d", "f0_a", "value"];
const LITERALS = ["0", "1", "2", "-1", '"s"', '""', "null", "undefined", "true", "false"];

/** mulberry32 */
function randomFrom(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

class Generator {
  constructor(seed) {
    this.random = randomFrom(seed);
    this.count = 0;
  }

  chance = (probability) => this.random() < probability;
  pick = (list) => list[Math.floor(this.random() * list.length)];
  some = (least, most, make) => Array.from({ length: least + Math.floor(this.random() * (most - least + 1)) }, make);
  name = () => this.pick(NAMES);

  /** Each option is a weight and what makes it. */
  choose(options) {
    let rest = this.random() * options.reduce((sum, [weight]) => sum + weight, 0);
    return options.find(([weight]) => (rest -= weight) < 0)[1]();
  }

  program() {
    const isStrict = this.chance(0.5);
    // Most are small, and so get to their end and are quick to check.
    const size = this.pick([0, 0, 0, 0, 0, 0, 0, 1, 1, 2]);
    this.brevity = size === 0 ? 0.3 : 0.15;
    const at = { callees: [], labels: [], declared: new Set(NAMES), depth: size === 0 ? 1 : 2 };
    const globals = NAMES.map(
      (name) => `${this.pick(["var", "let", "let"])} ${name} = ${this.pick(["1", "2", "spy(0)", "spy(1)"])};`,
    );

    const functions = this.some(1, size + 1, () => this.tagged(at));
    if (this.chance(0.03 + 0.08 * size)) functions.push(this.classWithMethods(at));
    const uses = this.some(1, size + 1, () => `try { ${this.use(at)} } catch (error) { caught(error); }`);
    const last = this.chance(0.3) ? `${this.pick(["const", "let", "var"])} last = ${this.expression(at, 2)};` : "";
    const body = [...globals, ...functions, ...uses, `log(${NAMES});`, last].join("\n");
    return `${isStrict ? '"use strict";\n' : ""}${this.chance(0.9) ? `(function () {\n${body}\n}).call(spy("this"));` : body}`;
  }

  use(at) {
    const inFunction = (more) => this.frame(at, more);
    return this.choose([
      [5, () => this.block(at)],
      [2, () => `log(${this.expression(at, 3)});`],
      [3, () => `log((function ${this.signatureAndBody(inFunction())}).call(spy(2), ${this.list(at, 0)}));`],
      [1, () => `drive((function* ${this.signatureAndBody(inFunction({ suspend: "yield" }))})(spy(3)));`],
      [0.5, () => `(async function ${this.signatureAndBody(inFunction({ suspend: "await" }))})(1).then(log, caught);`],
    ]);
  }

  frame(at, more) {
    return { callees: [...at.callees], labels: [], declared: new Set(), depth: at.depth, inFunction: true, ...more };
  }

  tagged(at) {
    const name = `f${this.count++}`;
    const inner = this.frame(at);
    if (this.chance(0.03)) inner.callees.push(`fuel() && ${name}`);
    const text = this.choose([
      [5, () => `function ${name}${this.signatureAndBody(inner)}`],
      [2, () => `function ${name}(${this.parameters(inner)}) { return ${this.expression(inner, 2)}; }`],
      [2, () => `const ${name} = (${this.parameters(inner)}) => (${this.expression(inner, 2)});`],
      [1, () => `const ${name} = (${this.parameters(inner)}) => ${this.body(inner)};`],
      [1, () => `var ${name} = function ${this.signatureAndBody(inner)};`],
    ]);
    at.callees.push(name);
    return `/** @Inline */ ${text}`;
  }

  classWithMethods(at) {
    const method = (callees) => this.signatureAndBody(this.frame({ ...at, callees: [...at.callees, ...callees] }));
    const members = [
      `field = ${this.expression({ ...at, inField: true }, 2)};`,
      `/** @Inline */ #hidden${method([])}`,
      `/** @Inline */ static shared${method([])}`,
      `/** @Inline */ open${method(["this.#hidden", "K.shared"])}`,
      `run${method(["this.#hidden", "this.open", "this?.open", "a.#hidden", "b?.#hidden", "(c, this).#hidden"])}`,
    ];
    at.callees.push("K.shared", "new K().open", "new K().run");
    return `class K {\n${members.join("\n")}\n}`;
  }

  signatureAndBody(at) {
    return `(${this.parameters(at)}) ${this.body(at)}`;
  }

  parameters(at) {
    const outside = { ...at, suspend: undefined };
    const list = this.some(0, 3, () => this.pattern(outside)).filter(Boolean);
    const rest = this.chance(0.1) && this.fresh(at);
    return [...list, ...(rest ? [`...${rest}`] : [])].join(", ");
  }

  fresh(at) {
    const name = this.name();
    return at.declared.has(name) ? undefined : (at.declared.add(name), name);
  }

  pattern(at) {
    const name = this.fresh(at);
    if (!name) return undefined;
    const fallback = () => (this.chance(0.5) ? ` = ${this.expression(at, 1)}` : "");
    return this.choose([
      [10, () => name],
      [2, () => `${name} = ${this.expression(at, 1)}`],
      [0.6, () => `{ ${this.pick([name, `x: ${name}`])}${fallback()} }${fallback()}`],
      [0.4, () => `[${name}${fallback()}]`],
    ]);
  }

  body(at) {
    const statements = this.statements(at);
    return `{ ${statements} ${this.chance(0.75) ? `return ${this.expression(at, 2)};` : ""} }`;
  }

  block(at, more) {
    return `{ ${this.statements({ ...at, callees: [...at.callees], declared: new Set(), depth: at.depth - 1, ...more })} }`;
  }

  statements(at) {
    const declarations = this.some(0, 1, () => this.declaration(at));
    return [...declarations, ...this.some(0, 2, () => this.statement(at))].join("\n");
  }

  declaration(at) {
    const kind = this.pick(["let", "let", "const", "var"]);
    const declarators = this.some(1, 2, () => {
      const name = this.fresh(at);
      if (!name) return undefined;
      if (kind !== "const" && this.chance(0.15)) return name;
      // A value that names the variable mostly throws, which would end the program early.
      const value = this.expression(at, 2).replaceAll(new RegExp(`(?<=[ (])${name}(?=[ ,)])(?! =)`, "g"), (use) =>
        this.chance(0.1) ? use : "o.y",
      );
      return `${this.chance(0.1) ? `{ x: ${name} = ${this.expression(at, 1)} }` : name} = ${value}`;
    }).filter(Boolean);
    return declarators.length > 0 ? `${kind} ${declarators.join(", ")};` : "";
  }

  statement(at) {
    const value = () => this.expression(at, 2);
    const nested = at.depth > 0 ? 1 : 0;
    return this.choose([
      [4, () => `log(${value()});`],
      [4, () => `(${value()});`],
      [at.callees.length && 2, () => `${this.call(at, 2)};`],
      [1, () => this.declaration(at)],
      [at.inFunction ? 3 : 0, () => `if (${value()}) return ${this.chance(0.8) ? value() : ""};`],
      [at.inFunction ? 1 : 0, () => `return ${value()};`],
      [0.3, () => `if (${value()}) throw ${value()};`],
      [at.labels.length && 2, () => `if (${value()}) ${this.pick(at.labels)};`],
      [3 * nested, () => `if (${value()}) ${this.block(at)}${this.chance(0.5) ? ` else ${this.block(at)}` : ""}`],
      [3 * nested, () => this.loop(at)],
      [2 * nested, () => this.attempt(at)],
      [nested, () => this.switch(at)],
      [0.5 * nested, () => this.labelled(at, (inner) => this.block(inner))],
      [0.7 * nested, () => this.innerDeclaration(at)],
      [0.5 * nested, () => this.tagged({ ...at, depth: at.depth - 1 })],
    ]);
  }

  innerDeclaration(at) {
    const name = this.fresh(at);
    const inner = this.frame({ ...at, depth: 0 });
    if (!name) return "";
    return this.chance(0.7)
      ? `function ${name}() ${this.body(inner)} keep(${name});`
      : `class ${name} { static x = ${this.expression({ ...inner, inField: true }, 1)}; } log(${name}.x);`;
  }

  labelled(at, make, isLoop) {
    const label = this.pick(["outer", "f0", "f1"]);
    if (at.labels.includes(`break ${label}`)) return make(at);
    return `${label}: ${make({ ...at, labels: [...at.labels, `break ${label}`, ...(isLoop ? [`continue ${label}`] : [])] })}`;
  }

  loop(around) {
    const make = (at) => {
      const value = () => this.expression(at, 2);
      const body = this.block(at, { labels: [...at.labels, "break", "continue"] }).replace(
        "{",
        "{ if (!fuel()) break;",
      );
      const [name, kind] = [this.name(), this.pick(["let", "let", "var"])];
      return this.choose([
        [
          2,
          () => `for (${kind} ${name} = 0, n = ${value()}; ${name} < 2 && ${value()}; ${name}++, ${value()}) ${body}`,
        ],
        [1, () => `for (${value()}; ${value()}; ${name} = ${value()}) ${body}`],
        [1, () => `for (${kind} ${name} = ${value()}; ${value()}; ${value()}) ${body}`],
        [1, () => `while (${value()}) ${body}`],
        [1, () => `do ${body} while (${value()});`],
        [
          2,
          () =>
            `for (${this.pick([`${kind} `, "const ", ""])}${name} ${this.pick(["of", "of", "in"])} [1, ${value()}]) ${body}`,
        ],
        [0.5, () => `for (const { q: ${name} = ${value()} } of items(2)) ${body}`],
      ]);
    };
    return this.chance(0.25) ? this.labelled(around, make, true) : make(around);
  }

  attempt(at) {
    const name = this.name();
    const handler = `catch (${name}) ${this.block(at, { declared: new Set([name]) })}`;
    const finalizer = `finally ${this.block(at)}`;
    return `try ${this.block(at)} ${this.pick([handler, finalizer, `${handler} ${finalizer}`])}`;
  }

  switch(at) {
    const inner = { ...at, declared: new Set(), depth: at.depth - 1, labels: [...at.labels, "break"] };
    const heads = [...this.some(1, 2, () => `case ${this.expression(at, 1)}:`), this.pick(["default:", "case 1:"])];
    const clauses = (this.chance(0.3) ? heads.reverse() : heads).map((head) => `${head} ${this.statements(inner)}`);
    return `switch (${this.expression(at, 1)}) { ${clauses.join("\n")} }`;
  }

  list(at, depth) {
    const spread = () =>
      `...${this.chance(0.6) ? `items(${this.pick([0, 1, 2])})` : `[${this.expression(at, depth)}]`}`;
    return this.some(0, 3, () => (this.chance(0.06) ? spread() : this.expression(at, depth))).join(", ");
  }

  call(at, depth) {
    const callee = this.pick(at.callees);
    return `${callee}${this.chance(0.04) && !callee.includes("#") ? "?." : ""}(${this.list(at, depth - 1)})`;
  }

  atom(at) {
    return this.choose([
      [10, this.name],
      [4, () => this.pick(LITERALS)],
      [3, () => `log(${this.count++ % 7})`],
      [2, () => this.pick(["o.x", "o.y", "o.m", "spy(4)", "maybe()"])],
      [1, () => `${this.name()}++`],
      [0.4, () => "this"],
      [0.2, () => this.pick(["undeclared", "global", "[]", "/x/"])],
      [at.inFunction && !at.inField ? 0.2 : 0, () => this.pick(["arguments.length", "arguments[0]", "new.target"])],
    ]);
  }

  expression(at, depth) {
    if (depth <= 0 || this.chance(this.brevity)) return this.atom(at);
    const part = () => this.expression(at, depth - 1);
    const object = () =>
      this.choose([
        [3, () => "o"],
        [1, this.name],
        [1, () => `spy(${part()})`],
        [1, () => `(${part()})`],
      ]);
    const target = () =>
      this.choose([
        [5, this.name],
        [2, () => `${object()}.x`],
        [1, () => `${object()}[key(${part()})]`],
      ]);
    const closure = () => this.closure(at, depth);
    return this.choose([
      [at.callees.length && 16, () => `(${this.call(at, depth)})`],
      [5, () => `(${part()} ${this.pick(["+", "+", "<", "===", "*"])} ${part()})`],
      [4, () => `(${part()} ${this.pick(["&&", "||", "??"])} ${part()})`],
      [2, () => `(${part()} ? ${part()} : ${part()})`],
      [5, () => `(${target()} ${this.pick(["=", "=", "+=", "+=", "||=", "&&=", "??="])} ${part()})`],
      [1.5, () => `(${part()}, ${part()})`],
      [1.5, () => `(${this.pick(["!", "typeof ", "void ", "-"])}(${part()}))`],
      [
        0.3,
        () =>
          `(delete ${this.pick([`${object()}.x`, `maybe()?.[${part()}]`, at.callees.length ? `(${this.call(at, depth)})` : "o.y"])})`,
      ],
      [2, () => `[${this.list(at, depth - 1)}]`],
      [2, () => `({ ${this.some(1, 3, () => this.property(at, depth - 1)).join(", ")} })`],
      [1, () => `\`\${${part()}}-\${${part()}}\``],
      [0.15, () => `${this.pick(["o.m", "log"])}\`\${${part()}}\${${part()}}\``],
      [3, () => `${object()}.m(${this.list(at, depth - 1)})`],
      [1, () => `${object()}[${part()}]`],
      [
        2,
        () =>
          this.pick([
            `maybe()?.m(${part()})`,
            `(${part()})?.[${part()}].x`,
            `o.m?.(${part()})`,
            `(maybe()?.m)(${part()})`,
            `maybe()?.x?.m?.(${part()}).y`,
          ]),
      ],
      [0.7, () => `(${part()})(${this.list(at, depth - 1)})`],
      [0.5, () => `new Thing(${this.list(at, depth - 1)})`],
      [0.5, () => `Math.max(${part()}, ${part()})`],
      [0.6, () => `(0, [${this.name()} = ${part()}, ${target()}] = [undefined, ${part()}])`],
      [2, () => `keep(${closure()})`],
      [1.5, closure],
      [at.suspend ? 4 : 0, () => `(${at.suspend} ${part()})`],
    ]);
  }

  closure(at, depth) {
    const inner = { ...this.frame({ ...at, depth: 0 }), inField: at.inField || !at.inFunction };
    const value = () => this.expression(inner, depth - 1);
    return this.choose([
      [5, () => `(() => fuel() && ${value()})`],
      [1, () => `((${this.name()}) => (fuel() ? ${value()} : 0))`],
      [1, () => `(function ${this.pick(["", "", this.name()])}() { return fuel() && ${value()}; })`],
      [
        0.5,
        () =>
          `(class ${this.pick(["", this.name()])} extends (${value().replace(/.*/s, "($&, Thing)")}) { static x = ${this.expression({ ...inner, inField: true }, 1)}; })`,
      ],
    ]);
  }

  property(at, depth) {
    return this.choose([
      [3, () => `${this.pick(["x", "y"])}: ${this.expression(at, depth)}`],
      [2, this.name],
      [1, () => `[${this.expression(at, depth)}]: ${this.expression(at, depth)}`],
      [0.7, () => `...${this.expression(at, depth)}`],
      [0.5, () => `y: ${this.closure(at, depth + 1)}`],
    ]);
  }
}

/** The program of a seed. A few are not valid, as when a `var` meets a `let`. */
const programOf = (seed) => new Generator(seed).program();

module.exports = { programOf };
