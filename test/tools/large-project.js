const range = (length) => Array.from({ length }, (_, index) => index);

const comparisonOf = (rule) =>
  [`size${rule % 11} >= ${100 + rule}`, `has.f${rule} == true`, `codecs contains 'c${rule}'`, `os >= 3.${rule}`][
    rule % 4
  ];

/** Every fourth rule also needs an earlier one. */
const expressionOf = (rule) =>
  rule % 4 === 1 && rule > 4 ? `${comparisonOf(rule)} && r${rule >> 1}` : comparisonOf(rule);

function deviceOf(device, rules) {
  const has = (rule) => (rule * 7 + device * 13) % 50 >= device;
  return {
    properties: {
      ...Object.fromEntries(range(11).map((size) => [`size${size}`, 100 + rules - ((device * (size + 3)) % rules)])),
      has: Object.fromEntries(range(rules).map((rule) => [`f${rule}`, has(rule)])),
      codecs: range(rules).flatMap((rule) => (has(rule) ? `c${rule}` : [])),
      os: `3.${rules - ((device * 5) % rules)}`,
    },
  };
}

/**
 * Each file has a feature under a rule of its own that needs its parent's in a binary tree, so up to ten rules meet at
 * a use. That use would be refused where the feature is absent, and its annotation names just the rules that it needs.
 */
function fileOf(index, rules) {
  const parent = index > 0 ? (index - 1) >> 1 : undefined;
  const lineage = [];
  for (let at = index; at >= 0; at = (at - 1) >> 1) lineage.push(`r${at % rules}`);
  return `${parent === undefined ? "" : `import { feature${parent} } from "../part${parent % 20}/module${parent}.js";\n`}
/** @Existence("${lineage[0]}") */
export const feature${index} = (level) => ${parent === undefined ? "level" : `feature${parent}(level)`} + ${index};

/** @Existence("${lineage.join(" && ")}") */
export function report${index}(level) {
  console.log("feature ${index}");
  return feature${index}(clamp(level));
}

/** @Implementation("!r${(index * 3) % rules}", "drawPlainly") */
export function draw${index}(canvas) {
  canvas.gradient(${index});
}

/** @ImplementationOwner */
function drawPlainly(canvas) {
  canvas.fill(${index});
}

/** @Inline */
function clamp(level) {
  return level < 0 ? 0 : level;
}
`;
}

/** The files of a project in which every file is annotated, and every configuration builds. */
function largeProject({ files, rules, devices }) {
  const config = {
    rules: Object.fromEntries(range(rules).map((rule) => [`r${rule}`, expressionOf(rule)])),
    types: { os: "version" },
    devices: Object.fromEntries(range(devices).map((device) => [`device-${device}`, deviceOf(device, rules)])),
  };
  const sources = range(files).map((index) => [`src/part${index % 20}/module${index}.js`, fileOf(index, rules)]);
  return { "annocracy.config.json": JSON.stringify(config, null, 1), ...Object.fromEntries(sources) };
}

module.exports = { largeProject };
