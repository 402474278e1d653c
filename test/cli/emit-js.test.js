const fs = require("node:fs");
const path = require("node:path");
const { removeScratch, scratch, scratchProject } = require("../support/scratch");
const { annocracy, build, filesOf, node, read } = require("./support");

jest.setTimeout(60_000);
afterAll(removeScratch);

const tsconfig = (compilerOptions) => ({ "tsconfig.json": JSON.stringify({ compilerOptions }) });

/** What the build for `bare` prints on both streams, once it is moved away from its project. */
async function run(files, entry = "main.js") {
  const root = scratchProject(files);
  expect((await build(root, "--emit", "js", "--device", "bare")).stderr).toBe("");
  const elsewhere = scratch({ "package.json": '{ "type": "commonjs" }' });
  fs.renameSync(path.join(root, "out/bare"), path.join(elsewhere, "app"));
  fs.symlinkSync(path.join(root, "node_modules"), path.join(elsewhere, "node_modules"));
  const { stdout, stderr } = await node(elsewhere, `app/${entry}`);
  return (stdout + stderr).trim();
}

test("every way to name a module works", async () => {
  const names = ["a.ts", "b.ts", "c/index.tsx", "lib/d.ts", "e.mts", "f.ts", "g.ts", "h.jsx", "pages/i.ts"];
  const modules = Object.fromEntries(names.map((name, index) => [`src/${name}`, `export default ${index};`]));
  const printed = await run({
    ...modules,
    ...tsconfig({ paths: { "@lib/*": ["./src/lib/*"] } }),
    "package.json": '{ "imports": { "#f": "./src/f.ts" } }',
    "node_modules/old/map.js": "module.exports = 9;",
    "node_modules/old/package.json": "{}",
    "src/lib/data.json": '{ "name": "n", "size": 10 }',
    "src/main.ts": `import a from "./a.ts"; import b from "./b"; import c from "./c"; import d from "@lib/d";
      import e from "./e.mjs"; import f from "#f"; import h from "./h"; import map from "old/map";
      import data, { size } from "@lib/data.json";
      import { existsSync } from "node:fs";
      const page: string = "i";
      const [g, i] = await Promise.all([import("./g.js"), import(\`./pages/\${page}.ts\`)]);
      console.log(a, b, c, d, e, f, g.default, h, i.default, map, size, data.name, existsSync(new URL("./a.ts", import.meta.url)));`,
  });
  expect(printed).toBe("0 1 2 3 4 5 6 7 8 9 10 n true");
});

test("types go, those that are re-exported included", async () => {
  const printed = await run({
    "src/types.ts": "export interface Shape {} export type Id = 1; export const enum Kind { A = 4 }",
    "src/inner.ts": 'import { Id } from "./types"; export { Id }; export { Shape, Kind } from "./types";',
    "src/index.ts": 'export { Shape, Id, Kind } from "./inner";',
    "src/global.d.ts": "declare const x: 1;",
    "src/main.ts": `import { Kind, Shape } from "./index";
      namespace N { export const n = 1; }
      class A implements Shape { declare d: 1; constructor(readonly p: number) {} /** @Existence("mp3") */ play() {} }
      new A(1).play();
      console.log(Kind.A, N.n, JSON.stringify(new A(2)));`,
  });
  expect(printed).toBe('4 1 {"p":2}');
});

const RUNTIME = "export const Fragment = 'F', jsx = (tag, { children }) => `auto ${tag}(${children})`, jsxs = jsx;";
const CLASSIC = "export const F = 'F', h = (tag, _, ...children) => `classic ${tag}(${children})`;";

test.each([
  [{ jsx: "react", jsxFactory: "h", jsxFragmentFactory: "F" }, "", "classic F(classic b(x))"],
  [{ jsx: "preserve", jsxFactory: "h", jsxFragmentFactory: "F" }, "", "classic F(classic b(x))"],
  [{ jsx: "react-jsx" }, "/** @jsx h */\n/** @jsxFrag F */", "classic F(classic b(x))"],
  [{ jsx: "react-jsx", jsxImportSource: "ui", paths: { "ui/*": ["./src/ui/*"] } }, "", "auto F(auto b(x))"],
  [{}, "", "auto F(auto b(x))"],
])("JSX is compiled as the tsconfig says: %j %s", async (options, pragmas, expected) => {
  const printed = await run({
    ...tsconfig(options),
    "node_modules/react/package.json": '{ "type": "module", "exports": { "./jsx-runtime": "./runtime.js" } }',
    "node_modules/react/runtime.js": RUNTIME,
    "src/ui/jsx-runtime.ts": RUNTIME,
    "src/ui/classic.ts": CLASSIC,
    "src/main.tsx": `${pragmas}\nimport { h, F } from "./ui/classic";\nconsole.log(<><b>x{/* @Existence("mp3") */}<i /></b></>);`,
  });
  expect(printed).toBe(expected);
});

test("CommonJS stays CommonJS, and TypeScript becomes it where the tsconfig says so", async () => {
  const printed = await run({
    ...tsconfig({ module: "commonjs" }),
    "src/a.ts": "export const a: number = 1;",
    "src/b.cts": "export = 2;",
    "src/c.js": 'module.exports = require("./a").a + require("./d.ts").default;',
    "src/d.ts": "export default 2;",
    "src/main.ts":
      'import { a } from "./a"; import b = require("./b.cjs"); console.log(a, b, require("./c"), typeof __dirname);',
  });
  expect(printed).toBe("1 2 3 string");
});

test("fields and other people's decorators mean what the tsconfig says", async () => {
  const fields =
    "class B { x = 1 } class A extends B { x!: number; y = this.p; constructor(private p: number) { super() } }";
  const assigned = {
    ...tsconfig({ target: "es2020" }),
    "src/main.ts": `${fields} console.log(new A(2).x, new A(2).y);`,
  };
  expect(await run(assigned)).toBe("1 2");
  const decorated = {
    "src/main.ts":
      "const log = (...args: any[]) => void console.log(typeof args[1]); class A { @log a = 1; @log b() {} }",
  };
  expect(await run(decorated)).toBe("object\nobject");
  expect(await run({ ...decorated, ...tsconfig({ experimentalDecorators: true }) })).toBe("string\nstring");
});

test("JavaScript that needs nothing is copied, and the sources' own package.json is made to fit", async () => {
  const plain = "import  {a}  from './a.js'";
  const root = scratchProject({
    "src/package.json": '{ "name": "app", "exports": { "types": "./a.ts", "default": "./a.ts" } }',
    "src/a.ts": "export const a = 1;",
    "src/a.d.mts": "",
    "src/plain.js": plain,
    "src/wide.js": Buffer.from("\ufeffconsole.log(1)", "utf16le"),
  });
  fs.symlinkSync("a.ts", path.join(root, "src/link.ts"));
  await build(root, "--emit", "js");
  const { "package.json": manifest, ...others } = filesOf(root, "out/bare");
  expect(others).toEqual({
    "a.js": read(root, "src/a.ts") + "\n",
    "link.js": "-> a.js",
    "plain.js": plain,
    "wide.js": "console.log(1)",
  });
  expect(JSON.parse(manifest)).toEqual({
    name: "app",
    exports: { types: "./a.ts", default: "./a.js" },
    type: "module",
  });
});

test.each([
  [{ "src/a.ts": "", "src/a.js": "" }, /output-collision.*a\.js and .*a\.ts/],
  [{ "src/a.ts": "\nlet a: = 1;" }, /a\.ts:2:8: error syntax-error/],
  [{ "src/a.ts": "class A {\n  m(@Inject a) {}\n}" }, /a\.ts:2:5: error cannot-emit-js.*parameter decorator/],
  [{ "src/a.ts": "\nnamespace N { export let a = 1; }" }, /a\.ts:2:\d+: error cannot-emit-js/],
  [{ "src/a.ts": "", "tsconfig.json": '{ "compilerOptions": ' }, /invalid-tsconfig.*tsconfig\.json/],
])("what cannot be emitted is refused: %j", async (files, message) => {
  const { status, stderr } = await annocracy(scratchProject(files), "build", "src", "-o", "out", "--emit", "js");
  expect(stderr).toMatch(message);
  expect(status).toBe(1);
});
