const fs = require("node:fs");
const path = require("node:path");
const { CONFIG, removeScratch, scratchProject, writeFiles } = require("../support/scratch");
const { annocracy, build, filesOf, node, PLAYER, read, treeOf } = require("./support");

jest.setTimeout(60_000);
afterAll(removeScratch);

const WIDTHS = [100, 200, 400, 500];
const PHONES = Array.from({ length: 12 }, (_, i) => ({ id: `phone${i}`, mp3: i % 3 === 0, width: WIDTHS[i % 4] }));

function fleetProject() {
  const rows = PHONES.map(({ id, mp3, width }) => `${id},${mp3 ? "mp3" : "midi"},${width}`);
  return scratchProject({
    ...PLAYER,
    "annocracy.config.json": JSON.stringify({ ...CONFIG, dataSources: [{ type: "csv", file: "phones.csv" }] }),
    "phones.csv": ["id,audio.formats,screen.width", ...rows].join("\n"),
    "src/menu.js": '// @Existence("wide")\nconsole.log("menu");',
    // It asks something else of each device, and gives all the same code.
    "src/same.js": '// @Existence("legacy")\nrun();\n// @Existence("!legacy")\nrun();',
  });
}

test("--where sees the data sources' devices, and narrows --device", async () => {
  const root = fleetProject();
  const built = async (...args) => Object.keys(JSON.parse((await build(root, "--json", ...args)).stdout));
  expect(await built()).toEqual(["bare", "full"]);
  expect(await built("--where", "mp3 && wide")).toEqual(["full", "phone3", "phone6"]);
  expect(await built("--device", "phone1, phone3", "--device", "phone0", "--where", "mp3")).toEqual([
    "phone0",
    "phone3",
  ]);
});

test("--by-variant writes each distinct result once, and it is each device's own", async () => {
  const root = fleetProject();
  await build(root, "--where", "!never", "--by-variant");
  await build(root, "--where", "!never", "--out", "each");
  const variants = JSON.parse(read(root, "out/variants.json"));
  expect(Object.keys(variants)).toEqual(fs.readdirSync(path.join(root, "each")).sort());
  expect(fs.readdirSync(path.join(root, "out"))).toHaveLength(4 + 1);
  for (const { id, mp3, width } of PHONES) {
    const files = filesOf(root, "out", variants[id]);
    expect(files).toEqual(filesOf(root, "each", id));
    expect([files["main.mjs"].includes("play"), files["menu.js"].includes("menu")]).toEqual([mp3, width >= 320]);
  }
});

test("variants that no device has any more go, and a user's variants.json stays", async () => {
  const root = fleetProject();
  await build(root, "--where", "!never", "--by-variant");
  fs.rmSync(path.join(root, "src/menu.js"));
  await build(root, "--where", "!never", "--by-variant");
  await build(root, "--where", "!never", "--by-variant", "--out", "clean");
  expect(treeOf(path.join(root, "out"))).toEqual(treeOf(path.join(root, "clean")));
  writeFiles(root, { "mine/variants.json": '{ "a": "b" }' });
  expect((await annocracy(root, "build", "src", "-o", "mine", "--by-variant")).stderr).toContain("output-conflict");
  expect(treeOf(path.join(root, "mine"))).toEqual({ "variants.json": '{ "a": "b" }' });
});

test.each([[[]], [["--by-variant"]]])("shards together equal one build: %j", async (flags) => {
  const root = fleetProject();
  const all = ["--where", "!never", "--source-maps", ...flags];
  await build(root, ...all);
  const shards = await Promise.all(
    [1, 2, 3, 4, 5].map((i) => build(root, ...all, "--json", "-o", "parts", "--shard", `${i}/5`)),
  );
  expect(treeOf(path.join(root, "parts"))).toEqual(treeOf(path.join(root, "out")));
  expect(shards.flatMap(({ stdout }) => Object.keys(JSON.parse(stdout)))).toHaveLength(PHONES.length + 2);
});

test("any id gets a safe folder of its own, whichever devices are built", async () => {
  const odd = ["Nokia/6600", "Nokia_6600", "Nokia\\6600", "../x", "..", ".", "CON", "nul.txt", "tv", "TV", "Tv", "a,b"];
  const ids = [
    ...odd,
    "end.",
    "end",
    "\u00e9",
    "e\u0301",
    "__proto__",
    "node_modules",
    "x".repeat(300),
    "-r",
    "\x1b[2J",
  ];
  const devices = Object.fromEntries(ids.map((id, index) => [id, { properties: { index } }]));
  const root = scratchProject({
    "annocracy.config.json": JSON.stringify({ devices }),
    "src/a.mjs": 'import { property } from "annocracy";\nconsole.log(property("index"));',
  });
  expect((await build(root)).stdout).not.toContain("\x1b");
  const folders = new Map(Object.entries(JSON.parse((await build(root, "--json")).stdout)));
  const names = ids.map((id) => folders.get(id).replace(/^out./, ""));
  expect(fs.readdirSync(path.join(root, "out")).sort()).toEqual(names.toSorted());
  expect(new Set(names.map((name) => name.toLowerCase().normalize())).size).toBe(ids.length);
  for (const name of names) expect(name).not.toMatch(/^[.-]|[\\/]|\.$|^(con|nul)(\.|$)/i);
  expect(names.filter((name) => ids.includes(name))).toEqual(["Nokia_6600", "tv", "end", "\u00e9", "__proto__"]);
  ids.forEach((id, index) => expect(read(root, folders.get(id), "a.mjs")).toBe(`console.log(${index});\n`));
  const alone = JSON.parse((await build(root, "--json", "--device", "TV", "--device", "a,b")).stdout);
  expect(alone).toEqual({ TV: folders.get("TV"), "a,b": folders.get("a,b") });
  expect((await node(root, `${alone.TV}/a.mjs`)).stdout).toBe(`${ids.indexOf("TV")}\n`);
});
