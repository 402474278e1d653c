const { babelAlone, babelWithPreset, command } = require("../support/builds");
const { atMost, duration, sideBySide, times } = require("../support/measure");
const { generatedProject, KINDS } = require("../support/projects");

module.exports = () =>
  KINDS.map(({ isShared, label }) => {
    const root = generatedProject(1000, { isShared });
    const contenders = { alone: babelAlone(root), preset: babelWithPreset(root), command: command(root, "-d", "some") };
    const { of, ratio } = sideBySide(5, contenders);
    return {
      work: `cold build of 1,000 files with the preset, ${label}`,
      ...atMost(1.25, ratio("preset", "alone"), "Babel alone"),
      beside: `${duration(of("preset"))} against ${duration(of("alone"))}; \`annocracy build\` ${times(ratio("command", "alone"))}`,
    };
  });
