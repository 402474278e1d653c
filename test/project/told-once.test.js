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
