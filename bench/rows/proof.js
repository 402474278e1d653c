const { scratch } = require("../../test/support/scratch");
const { largeProject } = require("../../test/tools/large-project");
const { atMost, duration, MAIN, runNode, sideBySide } = require("../support/measure");

module.exports = () => {
  const root = scratch(largeProject({ files: 1000, rules: 200, devices: 1 }));
  const { of, ratio } = sideBySide(3, {
    one: () => runNode(root, MAIN, "check"),
    // It exits with 0 only where the proof is complete.
    all: () => runNode(root, MAIN, "check", "--all-configurations"),
  });
  return [
    {
      work: "`check --all-configurations` of 200 rules over 1,000 files, all annotated",
      ...atMost(30, ratio("all", "one"), "one device's `check`"),
      beside: `${duration(of("all"))} against ${duration(of("one"))}`,
    },
  ];
};
