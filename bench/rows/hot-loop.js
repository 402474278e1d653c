const babel = require("@babel/core");
const { scratchProject, writeFiles } = require("../../test/support/scratch");
const { atMost, runNode, settings, times } = require("../support/measure");

const CALLS = `
/** @Inline */
function clamp(value, low, high) {
  if (value < low) return low;
  return value > high ? high : value;
}
/** @Inline */
function mix(from, to, share) {
  return from + (((to - from) * share) >> 8);
}
/** @Inline */
function square(value) {
  return value * value;
}
/** @Inline */
function channel(pixel, shift) {
  return (pixel >> shift) & 255;
}
function run(steps) {
  let sum = 0;
  for (let pixel = 0; pixel < steps; pixel++) {
    const red = channel(pixel, 8);
    const blue = channel(pixel, 0);
    const level = clamp(mix(red, blue, 77) + 20, 16, 235);
    sum = (sum + square(level - 128)) & 0xffffff;
  }
  return sum;
}`;

const HAND = `
function run(steps) {
  let sum = 0;
  for (let pixel = 0; pixel < steps; pixel++) {
    const red = (pixel >> 8) & 255;
    const blue = (pixel >> 0) & 255;
    const mixed = red + (((blue - red) * 77) >> 8) + 20;
    const level = mixed < 16 ? 16 : mixed > 235 ? 235 : mixed;
    const offset = level - 128;
    sum = (sum + offset * offset) & 0xffffff;
  }
  return sum;
}`;

module.exports = () => {
  const cwd = scratchProject({});
  const presets = [[require.resolve("annocracy/preset"), { device: "full", missedInlines: "error" }]];
  const { code } = babel.transformSync(CALLS, { cwd, filename: "calls.js", presets, configFile: false });
  writeFiles(cwd, { "calls.js": CALLS, "ours.js": code, "hand.js": HAND });
  const measure = (engine, steps, ...flags) =>
    JSON.parse(
      runNode(cwd, ...flags, require.resolve("../workers/hot-loop"), engine, String(steps), JSON.stringify(settings))
        .stdout,
    );
  const withoutJit = (name, { overHand, callsOverHand }) => ({
    work: `a hot loop over \`@Inline\` helpers, in ${name}`,
    ...atMost(1.05, overHand, "hand-inlined code"),
    beside: `calls take ${times(callsOverHand)}`,
  });
  return [
    withoutJit("`node --jitless`", measure("node", 1_000_000, "--jitless")),
    withoutJit("QuickJS", measure("quickjs", 500_000)),
    { work: "the same with Node's JIT", ...atMost(1, measure("node", 20_000_000).overCalls, "calls") },
  ];
};
