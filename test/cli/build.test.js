const fs = require("node:fs");
const path = require("node:path");
const { originalPositionFor, TraceMap } = require("@jridgewell/trace-mapping");
const { CONFIG, removeScratch, scratchProject } = require("../support/scratch");
const { annocracy, build, filesOf, node, PLAYER, read, treeOf } = require("./support");

jest.setTimeout(60_000);
afterAll(removeScratch);

const printed = async (root, file) => (await node(root, file)).stdout;
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test("each device gets a folder that runs, and untouched files keep their bytes", async () => {
  const untouched = {
    "src/odd.js": "var  a=1 ;\r\n\t// no end of line",
    "src/broken.js": "function (",
    "src/legacy.js": Buffer.from('var s = "caf\xe9";', "latin1"),
    "src/wide.js": utf16("var a;"),
    "src/img/logo.png": Buffer.from([0x89, 0x50, 0, 0xff]),
    "src/clip.ts": Buffer.alloc(376, Buffer.from([0x47, 0, 0xff, 0x10])),
    "src/.env.example": "A=1",
    "src/100% \n.txt": "",
  };
  const root = scratchProject({ ...PLAYER, ...untouched, "src/node_modules/a/index.js": "" });
  const { stdout, stderr } = await build(root);
  expect(stderr).toBe("");
  expect(stdout).toContain("out/bare (10 files, 2 changed)");
  expect(await printed(root, "out/full/main.mjs")).toBe("mp3\ndone\n");
  expect(await printed(root, "out/bare/main.mjs")).toBe("done\n");
  for (const name of Object.keys(untouched))
    expect(fs.readFileSync(path.join(root, name.replace("src", "out/bare")))).toEqual(Buffer.from(untouched[name]));
  expect(fs.existsSync(path.join(root, "out/bare/node_modules"))).toBe(false);
});

test("TypeScript and JSX stay as they are written", async () => {
  const root = scratchProject({
    "src/view.tsx": `import { Existence } from "annocracy";
      export class View<T> { @Existence("mp3") play(): void {} draw(item: T) { return <b>{item as string}</b>; } }`,
  });
  await build(root, "--device", "bare");
  expect(Object.keys(filesOf(root, "out"))).toEqual(["bare/view.tsx"]);
  expect(read(root, "out/bare/view.tsx")).toContain("<b>{item as string}</b>");
  expect(read(root, "out/bare/view.tsx")).not.toMatch(/play|annocracy/);
});

test("a changed file keeps its shebang, comments, line endings and mode", async () => {
  const text =
    '#!/usr/bin/env node\n/*! licence\n * é */\nlet b;\n// @Existence("mp3")\na();\n// why\nconsole.log(`1\n2`);\n';
  const root = scratchProject({ "src/unix.js": text, "src/dos.js": text.replaceAll("\n", "\r\n"), "src/run.sh": "" });
  fs.chmodSync(path.join(root, "src/unix.js"), 0o775);
  fs.chmodSync(path.join(root, "src/run.sh"), 0o500);
  await build(root, "--device", "bare");
  const unix = read(root, "out/bare/unix.js");
  expect(unix).toMatch(
    /^#!\/usr\/bin\/env node\n\/\*! licence\n \* é \*\/\nlet b;\n+\/\/ why\nconsole.log\(`1\n2`\);\n$/,
  );
  expect(read(root, "out/bare/dos.js")).toBe(unix.replaceAll("\n", "\r\n"));
  const modeOf = (name) => fs.statSync(path.join(root, "out/bare", name)).mode & 0o777;
  expect([modeOf("unix.js"), modeOf("run.sh")]).toEqual([0o775, 0o700]);
});

test("a byte-order mark and UTF-16 give the same code", async () => {
  const text = '// @Existence("mp3")\na();\nconsole.log("é€");\n';
  const files = { "src/bom.js": `\ufeff${text}`, "src/le.js": utf16(text), "src/be.js": utf16(text).swap16() };
  const root = scratchProject({ ...files, "src/unmarked.js": Buffer.from(text, "utf16le") });
  await build(root, "--device", "bare");
  const expected = 'console.log("é€");\n';
  expect(read(root, "out/bare/bom.js")).toBe(`\ufeff${expected}`);
  for (const name of ["le.js", "be.js", "unmarked.js"]) expect(read(root, "out/bare", name)).toBe(expected);
});

test.each([
  ["a legacy encoding", Buffer.from('// @Existence("mp3")\na();\nb("caf\xe9");', "latin1"), /a\.js:3:7.*Windows-1252/],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /UTF-32/],
])("%s is named as the cause", async (_, bytes, message) => {
  const { status, stderr } = await annocracy(scratchProject({ "src/a.js": bytes }), "build", "src", "-o", "out");
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
});

test("links within the sources stay links, and others are followed or left out", async () => {
  const root = scratchProject({ ...PLAYER, "shared/extra.js": '// @Existence("mp3")\na();\nb();' });
  const links = { "alias.mjs": path.join(root, "src/audio.mjs"), lib: "../shared", up: "..", nowhere: "gone" };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, path.join(root, "src", name));
  const { stderr } = await build(root, "--device", "bare");
  expect(filesOf(root, "out/bare")).toMatchObject({ "alias.mjs": "-> audio.mjs", "lib/extra.js": "b();\n" });
  expect(Object.keys(filesOf(root, "out/bare"))).toHaveLength(4);
  expect(stderr).toMatch(/nowhere is a link that leads nowhere[^]*up is a link to a folder that holds it/);
});

test("properties and the preset's options are flags", async () => {
  const root = scratchProject({
    "src/a.mjs": `import { property, rule } from "annocracy";
      function show() { if (rule("mp3")) console.log(property("screen.width"), property("engine")); }
      show();`,
    "src/b.mjs": 'export class A { /** @Existence("never") */ get() {} }\nexport const use = (x) => [x.get()];',
  });
  const flags = [
    "-d",
    "bare",
    "-p",
    'audio.formats=["mp3"]',
    "-p",
    "screen.width=7",
    "-p",
    "engine=3.10",
    "--comments",
  ];
  expect((await annocracy(root, "build", "src", "-o", "out", ...flags)).status).toBe(1);
  expect((await build(root, ...flags, "--unresolved-calls", "warn")).stderr).toMatch(/b\.mjs:2:\d+: warning/);
  expect(await printed(root, "out/bare/a.mjs")).toBe("7 3.10\n");
  expect(read(root, "out/bare/a.mjs")).toContain("Modified by annocracy");
});

test("a fault is reported once, with the devices that it affects", async () => {
  const devices = { ...CONFIG.devices, bare2: { extends: "bare", properties: { "screen.width": 999 } } };
  const root = scratchProject({
    ...PLAYER,
    "annocracy.config.json": JSON.stringify({ ...CONFIG, devices }),
    "src/a.js": '// @Existence("wide")\nrun();',
    "src/bad.mjs": 'import { play } from "./audio.mjs";\nthrow play();',
  });
  const { status, stderr } = await annocracy(root, "build", "src", "--out", "out");
  expect(status).toBe(1);
  expect(stderr.match(/error .*/g)).toEqual([expect.stringMatching(/\(devices bare, bare2\)$/)]);
  expect(fs.existsSync(path.join(root, "out"))).toBe(false);
});

test("an import of code outside the source folder is a warning, and what is excluded is copied", async () => {
  const root = scratchProject({
    "annocracy.config.json": JSON.stringify({ ...CONFIG, exclude: ["src/samples"] }),
    "lib.js": "export const a = 1;",
    "src/main.js": '// import "../annocracy.config.json"\nexport { a } from "../lib.js";',
    "src/samples/bad.js": "// @Existence(\n(",
  });
  expect((await build(root)).stderr).toMatch(/^src\/main\.js:2:19: warning outside-source: lib\.js/);
  expect(filesOf(root, "out/bare")).toEqual(filesOf(root, "src"));
});

describe("source maps", () => {
  const files = {
    "src/lib/a b.js": '// @Existence("mp3")\na();\n\n  throw new Error("here");\n//# sourceMappingURL=old.map\n',
    "src/lib/a b.js.map": "old",
  };

  test("a map file leads back to the source, by a relative path", async () => {
    const root = scratchProject(files);
    await build(root, "--source-maps");
    const map = JSON.parse(read(root, "out/bare/lib/a b.js.map"));
    expect(map).toMatchObject({ sources: ["../../../src/lib/a b.js"], sourcesContent: [files["src/lib/a b.js"]] });
    expect(read(root, "out/bare/lib/a b.js")).toBe('throw new Error("here");\n//# sourceMappingURL=a%20b.js.map\n');
    expect(originalPositionFor(new TraceMap(map), { line: 1, column: 0 })).toMatchObject({ line: 4, column: 2 });
  });

  test("Node follows an inline map", async () => {
    const root = scratchProject(files);
    await build(root, "--inline-source-maps");
    const { stderr } = await node(root, "--enable-source-maps", "out/bare/lib/a b.js");
    expect(stderr).toContain(`${path.join(root, "src/lib/a b.js")}:4:9`);
  });

  test("the output is the same wherever the project lies", async () => {
    const roots = [scratchProject({ ...files, ...PLAYER }), scratchProject({ ...PLAYER, ...files })];
    await Promise.all(roots.map((root) => build(root, "--source-maps", "--emit", "js")));
    expect(treeOf(path.join(roots[0], "out"))).toEqual(treeOf(path.join(roots[1], "out")));
  });
});
