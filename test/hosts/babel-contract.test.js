// What the caches rest on and Babel does not document. The Babel 8 step runs this too.
const path = require("node:path");
const { babel } = require("../support/build");
const { removeScratch, scratchProject } = require("../support/scratch");

const FILES = {
  "a.js": `/** @Existence("mp3") */ export const a = 1;`,
  "b.js": `export const b = 1;`,
  "uses-a.js": `import "./a.js";`,
  "uses-b.js": `import "./b.js";`,
};

afterAll(removeScratch);

test("each file has its own external dependencies, even in transforms that overlap", async () => {
  const cwd = scratchProject(FILES);
  const presets = [[require.resolve("annocracy/preset"), { device: "bare" }]];
  const dependenciesOf = async (name) => {
    const { externalDependencies } = await babel.transformFileAsync(path.join(cwd, name), { cwd, presets });
    return [...externalDependencies].map((file) => path.basename(file)).filter((file) => file in FILES);
  };
  expect(await Promise.all(["uses-a.js", "uses-b.js"].map(dependenciesOf))).toEqual([["a.js"], ["b.js"]]);
});

test("a transform that prints no code has its dependencies too", async () => {
  const cwd = scratchProject(FILES);
  const options = { cwd, code: false, presets: [[require.resolve("annocracy/preset"), { device: "bare" }]] };
  const [a, b] = ["a.js", "b.js"].map((name) => path.join(cwd, name));
  const start = (transform, name) => transform(FILES[name], { ...options, filename: name });
  expect(start(babel.transformSync, "uses-a.js").externalDependencies).toContain(a);
  const [first, second] = await Promise.all(
    ["uses-a.js", "uses-b.js"].map((name) => start(babel.transformAsync, name)),
  );
  expect([first.externalDependencies.has(a), second.externalDependencies.has(b)]).toEqual([true, true]);
});

test.each([
  ["presets", "annocracy/preset"],
  ["plugins", "annocracy/plugins/existence"],
  ["plugins", "annocracy/plugins/implementation"],
  ["plugins", "annocracy/plugins/inline"],
])("the JSON of a config with the %s entry %s names ANNOCRACY_DEVICE", (list, name) => {
  const { options } = babel.loadPartialConfigSync({ configFile: false, [list]: [require.resolve(name)] });
  process.env.ANNOCRACY_DEVICE = "toaster";
  const json = JSON.stringify(options);
  delete process.env.ANNOCRACY_DEVICE;
  expect(json).toContain("toaster");
});
