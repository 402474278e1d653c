const fs = require("node:fs");
const path = require("node:path");
const { isDeepStrictEqual } = require("node:util");
const { CONFIG, removeScratch, scratchProject, writeFiles } = require("../support/scratch");
const { build, filesOf, finished, MAIN, PLAYER, start, treeOf } = require("./support");

jest.setTimeout(120_000);
afterAll(removeScratch);

async function until(isDone) {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await new Promise((done) => setTimeout(done, 25))) {
    try {
      if (isDone()) return;
    } catch (error) {
      // The folder changed while it was being read.
      if (error.code !== "ENOENT") throw error;
    }
  }
  throw new Error(`Never became true: ${isDone}`);
}

test("the command follows edits, new and replaced folders, the config, and faults that are mended", async () => {
  const root = scratchProject({ ...PLAYER, "src/lib/a.txt": "1" });
  const child = start(root, [MAIN, "build", "src", "--out", "out", "--watch"]);
  const ended = finished(child);
  let messages = "";
  child.stderr.on("data", (text) => (messages += text));
  const bare = () => filesOf(root, "out/bare");
  const after = async (files, isDone) => (writeFiles(root, files), until(isDone));
  try {
    await until(() => messages.includes("Watching"));
    const folder = fs.statSync(path.join(root, "out/bare")).ino;
    await after({ "src/audio.mjs": "export function play() {}" }, () => bare()["main.mjs"]?.includes("play()"));
    await after({ "src/new/deep/b.txt": "1" }, () => bare()["new/deep/b.txt"] === "1");
    await after({ "src/new/deep/b.txt": "2" }, () => bare()["new/deep/b.txt"] === "2");
    expect(fs.statSync(path.join(root, "out/bare")).ino).toBe(folder);

    fs.rmSync(path.join(root, "src/lib"), { recursive: true });
    await after({ "src/lib/c.txt": "1" }, () => bare()["lib/c.txt"] === "1" && !bare()["lib/a.txt"]);
    await after({ "src/lib/c.txt": "2" }, () => bare()["lib/c.txt"] === "2");

    await after({ "src/audio.mjs": PLAYER["src/audio.mjs"].replace("mp3", "ogg") }, () => messages.includes("'ogg'"));
    const config = { rules: [CONFIG.rules, "rules/ogg.xml"], devices: { bare: CONFIG.devices.bare } };
    await after({ "annocracy.config.json": JSON.stringify(config) }, () => messages.includes("ogg.xml"));
    const rule = '<rule-definition id="ogg"><rule ref="never"/></rule-definition>';
    await after({ "rules/ogg.xml": rule }, () => bare()["main.mjs"]?.includes("play") === false);
    await after({ "rules/ogg.xml": rule.replace("never", "legacy") }, () => bare()["main.mjs"]?.includes("play"));

    await build(root, "--out", "clean");
    await until(() => isDeepStrictEqual(treeOf(path.join(root, "out")), treeOf(path.join(root, "clean"))));
  } finally {
    child.kill("SIGINT");
  }
  expect((await ended).signal).toBe("SIGINT");
});
