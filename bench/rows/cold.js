const { babelAlone, babelWithPreset, command } = require("../support/builds");
const { atMost, duration, sideBySide } = require("../support/measure");
const { generatedProject } = require("../support/projects");

module.exports = () => {
  const root = generatedProject(1000);
  const contenders = {
    alone: babelAlone(root),
    preset: babelWithPreset(root),
    command: command(root, "--device", "some"),
  };
  const { of, ratio } = sideBySide(5, contenders);
  const row = (work, name) => ({
    work,
    ...atMost(1.25, ratio(name, "alone"), "Babel alone"),
    beside: `${duration(of(name))} against ${duration(of("alone"))}`,
  });
  return [
    row("cold build of 1,000 files, a tenth of them annotated, by Babel with the preset", "preset"),
    row("the same by `annocracy build`, which also writes them", "command"),
  ];
};
