const path = require("node:path");
const { forRandomEdits } = require("../support/random-edits");
const { applyEdit, existing, removeScratch, scratch, scratchProject } = require("../support/scratch");

const { Adapter, settingsOf } = require("../../dist/integrations/shared/adapter");

afterAll(removeScratch);

/** What a bundler does in watch mode: it keeps each result for as long as the adapter says that it holds. */
function bundler(root, options) {
  const adapter = new Adapter(settingsOf(options, root));
  const cache = new Map();
  const transform = (name, text) => {
    try {
      return adapter.transform(path.join(root, name), text);
    } catch (error) {
      return { error: error.message };
    }
  };
  return (files) => {
    adapter.startBuild();
    const names = Object.keys(files).filter((name) => /\.[jt]s$/.test(name));
    const isKept = (name) =>
      cache.get(name)?.text === files[name] && adapter.holds(cache.get(name).key, path.join(root, name));
    const redone = names.filter((name) => !isKept(name));
    for (const name of redone) cache.set(name, { text: files[name], ...transform(name, files[name]) });
    const results = names.map((name) => ({ ...cache.get(name), key: undefined }));
    const outlived = names.filter(
      (name) => cache.get(name).key && cache.get(name).key !== adapter.keyOf(path.join(root, name)),
    );
    return { redone, outlived, results: JSON.parse(JSON.stringify(results).replaceAll(path.basename(root), "")) };
  };
}

describe("a bundler builds again only what can differ", () => {
  const audio = '/** @Existence("mp3") */\nexport function play() {\n  console.log(1);\n}\n';
  const FILES = {
    "audio.js": audio,
    "main.js": 'import { play } from "./audio.js";\nimport "./plain.js";\nplay();\n',
    "other.js": '// @Existence("mp3")\nconsole.log(2);\n',
    "plain.js": "export const a = 1;\n",
  };
  afterEach(() => delete process.env.ANNOCRACY_DEVICE);

  function redoneAfter(change) {
    process.env.ANNOCRACY_DEVICE = "bare";
    const root = scratchProject(FILES);
    const build = bundler(root, {});
    build(FILES);
    const edits = change();
    applyEdit(root, edits);
    return build(existing({ ...FILES, ...edits })).redone;
  }

  test.each([
    ["a body", { "audio.js": audio.replace("1", "3") }, ["audio.js"]],
    ["a rule", { "audio.js": audio.replace("mp3", "wide") }, ["audio.js", "main.js"]],
    ["a new file", { "new.js": "" }, ["new.js"]],
    ["a deleted import", { "plain.js": null }, ["main.js"]],
    ["the package's type", { "package.json": '{ "type": "module" }' }, ["audio.js", "main.js", "other.js"]],
  ])("%s", (_, edits, redone) => expect(redoneAfter(() => edits)).toEqual(redone));

  test("another device", () => {
    const change = () => ((process.env.ANNOCRACY_DEVICE = "full"), {});
    expect(redoneAfter(change)).toEqual(["audio.js", "main.js", "other.js"]);
  });
});

test("after random edits, what a bundler keeps equals a clean build", () => {
  const options = { device: "bare" };
  let outlived = 0;
  forRandomEdits((files, changes) => {
    const root = scratch(files);
    const build = bundler(root, options);
    build(files);
    for (const next of changes) {
      const edits = next(files);
      applyEdit(root, edits, { force: true });
      const current = existing(Object.assign(files, edits));
      const rebuilt = build(current);
      expect(rebuilt.results).toEqual(bundler(scratch(current), options)(current).results);
      outlived += rebuilt.outlived.length;
    }
    removeScratch();
  }, 25);
  expect(outlived).toBeGreaterThan(25);
});
