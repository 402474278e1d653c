const { transform } = require("../support/build");
const { removeScratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);

const TAG = '/** @Existence("mp3") */';
const range = (length) => Array.from({ length }, (_, index) => index);
const build = (root, name) => transform(root, name, { device: "bare" });

function chain(first, link, use) {
  const files = range(2000).map((i) => [`m${i}.js`, i === 0 ? first : link(`"./m${i - 1}.js"`)]);
  return scratchProject({ ...Object.fromEntries(files), "main.js": `import { x } from "./m1999.js"; ${use} done();` });
}

test.each([
  [
    "derived functions",
    `${TAG} export const x = () => 1;`,
    (from) => `import { x as y } from ${from}; export const x = () => y();`,
    "x();",
  ],
  ["named re-exports", `${TAG} export const x = () => 1;`, (from) => `export { x } from ${from};`, "if (x) x();"],
  ["stars", `${TAG} export const x = () => 1;`, (from) => `export * from ${from};`, "x();"],
  [
    "base classes",
    `export class x { ${TAG} m() {} }`,
    (from) => `import { x as y } from ${from}; export class x extends y { n() { this.m(); } }`,
    "use(new x().m());",
  ],
  [
    "held objects",
    `export const x = { ${TAG} m() {} };`,
    (from) => `import { x as y } from ${from}; export const x = y;`,
    "use(x.m());",
  ],
])("a chain of 2,000 files of %s", (_, first, link, use) => {
  const { code, metadata } = build(chain(first, link, use), "main.js");
  expect(code).toBe("done();");
  // However long the chain, its causes end at the annotation and stay readable.
  const { causes } = metadata.annocracy.decisions.find(({ place }) => place.column > 30);
  expect(causes.map(({ text }) => text).join()).toContain("@Existence");
  expect(causes.length).toBeLessThan(40);
});

test.each([
  ["named", (i) => `export { x${i} } from "./m${i % 500}.js";`],
  ["star", (i) => (i < 500 ? `export * from "./m${i}.js";` : "")],
])("a barrel of 5,000 %s exports", (_, line) => {
  const declaration = (i) => `${i % 2 ? TAG : ""} export const x${i} = () => ${i};`;
  const modules = range(500).map((m) => [
    `m${m}.js`,
    range(10)
      .map((k) => declaration(m + 500 * k))
      .join("\n"),
  ]);
  const names = range(5000).map((i) => `x${i}`);
  const main = `import { ${names} } from "./barrel.js";\n${names.map((name) => `${name}();`).join("\n")}`;
  const root = scratchProject({
    ...Object.fromEntries(modules),
    "barrel.js": range(5000).map(line).join("\n"),
    "main.js": main,
  });
  expect(build(root, "main.js").code.match(/x\d+(?=\()/g)).toEqual(names.filter((name, i) => i % 2 === 0));
});

test("a chain of 5,000 constants in one file, used before it is declared", () => {
  const constants = range(5000).map((i) => `const c${i} = ${i === 0 ? "first()" : `c${i - 1}`};`);
  const main = `export function use() { show(c4999.name); }\n${TAG} function first() {}\n${constants.join("\n")}`;
  expect(build(scratchProject({ "main.js": main }), "main.js").code).toBe("export function use() {}");
});
