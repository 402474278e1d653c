// The long run of the differential fuzzer: node test/inline/fuzz.js [COUNT] [FIRST_SEED]
// Each finding is printed after it has been cut down, ready to become a fixture.
const generate = require("@babel/generator").default;
const { parse } = require("@babel/parser");
const types = require("@babel/types");
const { compiled, faultOf, fuzz } = require("./support/differential");
const { summary } = require("./support/inline");

/** The texts in which one node has given way to one of its parts, or to nothing. */
function smallerThan(source) {
  const edits = [];
  types.traverseFast(parse(source).program, (node) => {
    if (!types.isStatement(node) && !types.isExpression(node) && !types.isClassMethod(node)) return;
    const parts = types.VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? []).filter(Boolean);
    const texts = ["", "0", ...parts.map(({ start, end }) => source.slice(start, end))];
    for (const text of texts) edits.push({ node, text, saving: node.end - node.start - text.length });
  });
  return edits
    .filter(({ saving }) => saving > 0)
    .sort((a, b) => b.saving - a.saving)
    .map(({ node, text, saving }) => ({ saving, text: source.slice(0, node.start) + text + source.slice(node.end) }));
}

function cutDown(source) {
  const kindOf = (text) => faultOf(text, { timeout: 200 })?.slice(0, 10).replace(/\d.*/s, "");
  const kind = kindOf(source);
  const stillFails = (text) => compiled(text) && kindOf(text) === kind;
  for (let most = Infinity; ;) {
    const smaller = smallerThan(source).find(({ saving, text }) => saving <= most && stillFails(text));
    if (!smaller) break;
    ({ text: source, saving: most } = smaller);
  }
  return source;
}

const [count = 1000, firstSeed = 1] = process.argv.slice(2).map(Number);
const totals = { faults: [], nextSeed: firstSeed };
for (let done = 0; done < count;) {
  const [batch, known] = [Math.min(1000, count - done), totals.faults.length];
  fuzz(totals.nextSeed, batch, totals);
  for (const { seed, source } of totals.faults.slice(known)) {
    const small = cutDown(source);
    console.log(`=== seed ${seed}\n${generate(parse(small)).code}\n--- ${faultOf(small)}\n`);
  }
  console.log(
    `${(done += batch)} programs (seeds ${firstSeed} to ${totals.nextSeed - 1}), ${totals.faults.length} changed`,
  );
}
console.log(summary(totals));
process.exitCode = totals.faults.length > 0 ? 1 : 0;
