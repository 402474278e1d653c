// Inlines every plain function of other people's libraries and compares their results:
//   node test/inline/libraries.js [NAME…]
const { compare, LIBRARIES } = require("./support/libraries");
const { summary } = require("./support/inline");

function main(names) {
  for (const name of names) {
    const { before, after, growth, ...figures } = compare(name);
    console.log(`${name}: results ${before === after ? "identical" : "DIFFER"}, code ${growth.toFixed(1)}× as long`);
    console.log(summary(figures));
    if (before !== after) process.exitCode = 1;
  }
}

main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(LIBRARIES));
