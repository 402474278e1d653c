// node hot-loop.js ENGINE STEPS SETTINGS: times the programs in the working directory, each after a warm-up.
const assert = require("node:assert");
const fs = require("node:fs");
const { now, settings, sideBySide } = require("../support/measure");

const [engine, steps, given] = process.argv.slice(2);
Object.assign(settings, JSON.parse(given));

async function load(code) {
  if (engine !== "quickjs") return new Function(`${code}; return () => run(${steps});`)();
  const context = (await require("quickjs-emscripten").getQuickJS()).newContext();
  context.unwrapResult(context.evalCode(code));
  return () => context.getNumber(context.unwrapResult(context.evalCode(`run(${steps})`)));
}

async function main() {
  const contenders = {};
  const results = new Set();
  for (const name of ["calls", "ours", "hand"]) {
    const run = await load(fs.readFileSync(`${name}.js`, "utf8"));
    results.add(run()).add(run());
    contenders[name] = () => {
      const started = now();
      run();
      return { time: now() - started };
    };
  }
  assert.equal(results.size, 1, "the programs compute different results");
  const { ratio } = sideBySide(21, contenders);
  console.log(
    JSON.stringify({
      overHand: ratio("ours", "hand"),
      overCalls: ratio("ours", "calls"),
      callsOverHand: ratio("calls", "hand"),
    }),
  );
}

main();
