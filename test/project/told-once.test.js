const { transform } = require("../support/build");
const { removeScratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);

test("a callback that goes inside refused code adds no error of its own", () => {
  const root = scratchProject({
    "main.js": `/** @Existence("mp3") */ const matches = () => true;
export const find = (list, all) => (all ? list : list.filter((item) => matches(item)));`,
  });
  const build = () => transform(root, "main.js", { device: "bare" });
  expect(build).toThrow("absent-branch");
  expect(build).not.toThrow("absent-result");
});

test("a promise that is left waiting says why, also where a second tag could take its resolver", () => {
  const root = scratchProject({
    "main.js": `/** @Existence("mp3") */ const name = "ended";
/** @Existence("mp3 || !mp3") */
export const ended = (bus) => new Promise((resolve) => { bus.add(name, resolve); console.log("waits"); });`,
  });
  const [{ code, causes }] = transform(root, "main.js", { device: "bare" }).metadata.annocracy.warnings;
  expect([code, causes[0]?.text]).toEqual(["lost-work", "variable 'name' has @Existence(\"mp3\")"]);
});
