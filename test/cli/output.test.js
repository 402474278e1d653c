const fs = require("node:fs");
const path = require("node:path");
const { removeScratch, scratchProject, writeFiles } = require("../support/scratch");
const { annocracy, build, filesOf, PLAYER, read, treeOf } = require("./support");

jest.setTimeout(60_000);
afterAll(removeScratch);

async function builtProject(files = {}) {
  const root = scratchProject({ ...PLAYER, ...files });
  await build(root);
  return root;
}

test("a rebuild deletes what it wrote before, and keeps all else", async () => {
  const root = await builtProject({ "src/old/a.txt": "a", "src/gone/b.txt": "b", "src/turns/c.txt": "c" });
  const mine = { "notes.txt": "1", "bare/old/mine.txt": "2", "bare/node_modules/a/index.js": "3", "other/a.js": "4" };
  writeFiles(path.join(root, "out"), mine);
  for (const folder of ["old", "gone", "turns"]) fs.rmSync(path.join(root, "src", folder), { recursive: true });
  writeFiles(root, { "src/turns": "a file now" });
  await build(root);
  await build(root, "--out", "clean");
  expect(filesOf(root, "out")).toEqual({ ...filesOf(root, "clean"), ...mine });
});

test("building one device leaves the others, and an unchanged file keeps its date", async () => {
  const root = await builtProject();
  const dateOf = (file) => fs.statSync(path.join(root, file)).mtimeMs;
  const [full, date] = [filesOf(root, "out/full"), dateOf("out/bare/main.mjs")];
  writeFiles(root, { "src/new.txt": "new" });
  await build(root, "--device", "bare");
  expect(read(root, "out/bare/new.txt")).toBe("new");
  expect([filesOf(root, "out/full"), dateOf("out/bare/main.mjs")]).toEqual([full, date]);
});

test("a failed build leaves the earlier output whole, on every device", async () => {
  const root = await builtProject();
  const before = treeOf(path.join(root, "out"));
  writeFiles(root, { "src/new.txt": "", "src/bad.mjs": 'import { play } from "./audio.mjs";\nthrow play();' });
  expect((await annocracy(root, "build", "src", "--out", "out")).status).toBe(1);
  expect(treeOf(path.join(root, "out"))).toEqual(before);
});

test.each([
  ["a file of the same name", { "out/full/lib/a.txt": "mine" }],
  ["a folder where a file goes", { "out/full/lib/a.txt/mine": "mine" }],
  ["a file where a folder goes", { "out/full/lib": "mine" }],
  ["a file where the device goes", { "out/full": "mine" }],
])("it stops at %s", async (_, mine) => {
  const root = scratchProject({ "src/lib/a.txt": "source", ...mine });
  const before = treeOf(root);
  const { status, stderr } = await annocracy(root, "build", "src", "--out", "out");
  expect([status, treeOf(root)]).toEqual([1, before]);
  expect(stderr).toMatch(/output-conflict: out.full/);
});

test.each(["out/full", "out/full/lib"])("it does not write through a link at %s", async (link) => {
  const root = scratchProject({ "src/lib/a.txt": "source", "src/a.txt": "other", "out/full/x": "" });
  fs.rmSync(path.join(root, link), { recursive: true, force: true });
  fs.symlinkSync(path.join(root, "src"), path.join(root, link));
  const before = treeOf(root);
  expect((await annocracy(root, "build", "src", "--out", "out")).status).toBe(1);
  expect(treeOf(root)).toEqual(before);
});

test("output that was edited or deleted is restored, and no edit goes silently", async () => {
  const root = await builtProject({ "src/old.txt": "old" });
  const expected = filesOf(root, "out/bare");
  writeFiles(root, { "out/bare/main.mjs": "edited", "out/bare/old.txt": "mine now" });
  for (const file of ["src/old.txt", "out/bare/audio.mjs"]) fs.rmSync(path.join(root, file));
  const { stderr } = await build(root);
  expect(stderr).toMatch(/main\.mjs was edited.*replaces it[^]*old\.txt was edited.*it stays/);
  expect(filesOf(root, "out/bare")).toEqual({ ...expected, "old.txt": "mine now" });
});

test.each(["src", ".", "..", "src/lib", "link", "src/main.mjs"])("it refuses --out %s", async (out) => {
  const root = scratchProject({ ...PLAYER, "src/lib/a.js": "" });
  fs.symlinkSync("src", path.join(root, "link"));
  const before = treeOf(root);
  const { status, stderr } = await annocracy(root, "build", "src", "--out", out);
  expect([status, treeOf(root)]).toEqual([2, before]);
  expect(stderr).toContain("unsafe-output");
});

test("output inside the project is never taken for source", async () => {
  const root = scratchProject(PLAYER);
  const buildAll = async (out) => expect((await annocracy(root, "build", ".", "--out", out)).status).toBe(0);
  await buildAll("first");
  const expected = treeOf(path.join(root, "first"));
  for (const out of ["first", "second"]) {
    await buildAll(out);
    expect(treeOf(path.join(root, out))).toEqual(expected);
  }
});
