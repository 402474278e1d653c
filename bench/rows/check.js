const fs = require("node:fs");
const path = require("node:path");
const { scratch } = require("../../test/support/scratch");
const { babelAlone, withCache } = require("../support/builds");
const { atMost, duration, MAIN, median, runNode, sideBySide } = require("../support/measure");
const { hls, sampleOf } = require("../support/real");

module.exports = () => {
  const root = hls();
  const check = () => runNode(root, MAIN, "check");
  const warm = withCache(scratch(), check);
  warm();
  let edits = 0;
  const after = (name) => (fs.appendFileSync(path.join(root, name), `console.log(${edits++});\n`), warm().time);
  const sample = sampleOf(root);
  const edited = () => {
    const times = sample.map(after);
    return { time: median(times), slowest: Math.max(...times) };
  };
  const { of, ratio } = sideBySide(5, { alone: babelAlone(root), cold: check, edited });
  const row = (work, time, measured, goal) => ({
    work,
    ...atMost(goal, measured, "Babel alone"),
    beside: `${duration(time)} against ${duration(of("alone"))}`,
  });
  const slowest = of("edited", "slowest");
  return [
    row("`check` of hls.js for two devices, cold", of("cold"), ratio("cold", "alone"), 1.5),
    row(`the same after one edit, in the median file of ${sample.length}`, of("edited"), ratio("edited", "alone"), 0.3),
    row("the same in the slowest file", slowest, slowest / of("alone"), 0.3),
  ];
};
