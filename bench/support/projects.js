const { scratch } = require("../../test/support/scratch");

const FEATURES = ["mp3", "video", "touch", "webgl", "storage"];
const RULES = Object.fromEntries(FEATURES.map((feature) => [feature, `features.${feature} == true`]));

/** A number below `limit` that depends only on the seed. */
function pick(seed, limit) {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
  return (Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >>> 8) % limit;
}

/** The bits of `variant` say which features a device has. */
const featuresOf = (variant) => Object.fromEntries(FEATURES.map((feature, bit) => [feature, !(variant & (1 << bit))]));

const KINDS = [
  { isShared: false, label: "a tenth annotated" },
  { isShared: true, label: "a tenth annotated and used by another quarter" },
];

const isAnnotated = (index) => index % 10 === 0;
const nameOf = (index) => `src/part${Math.floor(index / 50)}/module${index}.js`;

/**
 * About 45 lines that import three of the 200 modules before them. Every tenth module has an absent function, an absent
 * method, a swapped body and an inlined helper. Whoever imports it uses the first and the last, so that over a third
 * of all files change; without `isShared` nothing imports it, and only that tenth changes.
 */
function moduleText(index, isShared = true) {
  const others = [...new Set([1, 2, 3].map((slot) => index - 1 - pick(index * 4 + slot, 200)))].filter(
    (other) => other >= 0 && (isShared || !isAnnotated(other)),
  );
  const tag = (text) => (isAnnotated(index) ? `/** ${text} */` : "/** Part of the public interface. */");
  const rule = (slot) => FEATURES[pick(index * 4 + slot, FEATURES.length)];
  return `${others.map((other) => `import { report${other}, scale${other} } from "../${nameOf(other).slice(4)}";`).join("\n")}

const LIMITS = { low: ${index % 7}, high: ${100 + (index % 50)}, label: "module ${index}" };

${tag("@Inline")}
export function scale${index}(value, factor) {
  return value * factor + ${index % 13};
}

${tag(`@Existence("${rule(0)}")`)}
export function report${index}(items) {
  for (const item of items) console.log(\`\${LIMITS.label}: \${item}\`);
}

${tag(`@Implementation("!${rule(1)}", "totalByLoop")`)}
function total(items) {
  return items.reduce((sum, item) => sum + item, 0);
}

${tag("@ImplementationOwner")}
function totalByLoop(items) {
  let sum = 0;
  for (let at = 0; at < items.length; at++) sum += items[at];
  return sum;
}

export class Store${index} {
  items = [];

  add(value) {
    if (value < LIMITS.low || value > LIMITS.high) throw new RangeError("out of range: " + value);
    this.items.push(scale${index}(value, 2));
    this.persist${index}();
    return total(this.items);
  }

  ${tag(`@Existence("${rule(2)}")`)}
  persist${index}() {
    localStorage.setItem(LIMITS.label, JSON.stringify({ items: this.items, saved: Date.now() }));
  }

  refresh() {
${others.map((other) => `    this.items = this.items.map((item) => scale${other}(item, 0.5));\n    report${other}(this.items);`).join("\n")}
  }
}
`;
}

/** `d0` has every feature, and each further device another set of them. */
function generatedProject(size, { devices = 1, isShared = true, config = {}, files = {} } = {}) {
  const own = Array.from({ length: devices }, (_, index) => [
    `d${index}`,
    { properties: { features: featuresOf(index) } },
  ]);
  const some = { properties: { features: featuresOf(0b01010) } };
  return scratch({
    "annocracy.config.json": JSON.stringify({ rules: RULES, devices: { ...Object.fromEntries(own), some }, ...config }),
    ...Object.fromEntries(Array.from({ length: size }, (_, index) => [nameOf(index), moduleText(index, isShared)])),
    ...files,
  });
}

/** One file with this many uses, half of them removed and half inlined. */
function callSitesProject(sites) {
  const user = (index) =>
    `export function use${index}(value) {\n  trace(value);\n  return clamp(value + ${index}, 0, 9);\n}\n`;
  const head = `/** @Existence("video") */\nfunction trace(value) {\n  console.log(value);\n}
/** @Inline */\nfunction clamp(value, low, high) {\n  if (value < low) return low;\n  return value > high ? high : value;\n}\n`;
  return generatedProject(0, {
    files: { "src/calls.js": head + Array.from({ length: sites / 2 }, (_, index) => user(index)).join("") },
  });
}

module.exports = { callSitesProject, FEATURES, featuresOf, generatedProject, KINDS, moduleText, nameOf, pick };
