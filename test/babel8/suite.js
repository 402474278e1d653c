// Jest cannot load Babel 8's ES modules from CommonJS on Node 22, so Node's own runner stands in for it.
const path = require("node:path");
const { after, before, describe, mock, test } = require("node:test");
const { format } = require("node:util");
const { expect } = require("expect");
const { babel, transform } = require("../support/build");
const { checkFixture, fixtureFiles, readFixtures } = require("../support/fixtures");
const { scratchProject } = require("../support/scratch");

function withEach(declare) {
  const each = (rows) => (title, body) => {
    for (const row of rows.map((given) => [given].flat())) {
      declare(format(title, ...row.slice(0, title.split("%").length - 1)), () => body(...row));
    }
  };
  return Object.assign((title, body) => declare(title, () => body()), { each });
}

Object.assign(globalThis, {
  afterAll: after,
  beforeAll: before,
  describe: withEach(describe),
  expect,
  test: withEach(test),
});
mock.method(console, "warn", () => {});

test("this is Babel 8 on Node 22", () => {
  expect(babel.version).toMatch(/^8\./);
  expect(process.version).toMatch(/^v22\./);
});

test("a body that is inlined from another file has the nodes that Babel 8 would have parsed", () => {
  const body = `
    type Keys<T> = { readonly [K in keyof T as \`get\${K & string}\`]?: T[K] extends Array<infer U> ? U : never };
    type Made = new <T>(value: T) => import("node:stream").Duplex<typeof use<1>>;
    interface Shape extends globalThis.Array<1> { <T>(a: T): void; new (a: 1): Shape; area<T>(b: T): (c: 1) => 2 }
    enum Side { Left = 1 }
    class Box<T> extends Map<T, Side> implements globalThis.Iterable<1> {}
    use<Keys<Made>>(new Box<1>(), use?.<Shape>(10n), use<2>);`;
  const root = scratchProject({
    "lib.ts": `/** @Inline */ export function run() {${body}}`,
    "main.ts": `import { run } from "./lib.js"; export function main() { run(); }`,
  });
  const { ast, code } = transform(root, "main.ts", { device: "full", missedInlines: "error" }, { ast: true });
  const reparsed = babel.parseSync(code, { configFile: false, parserOpts: { plugins: ["typescript"] } });
  const nodesOf = ({ program }) => {
    const nodes = [];
    babel.types.traverseFast(program.body.at(-1), ({ type, value }) => void nodes.push(`${type} ${typeof value}`));
    return nodes;
  };
  expect(code).toContain("Box<T> extends Map<T, Side>");
  expect(nodesOf(ast)).toEqual(nodesOf(reparsed));
  expect(code.match(/[<>]/g)).toEqual(body.match(/[<>]/g));
});

for (const file of fixtureFiles()) {
  describe(path.basename(file), () => {
    for (const fixture of readFixtures(file))
      test(fixture.title, () => checkFixture(fixture, { compareOutput: false }));
  });
}

for (const name of ["neighbours", "babel-contract"]) describe(name, () => void require(`../hosts/${name}.test`));
