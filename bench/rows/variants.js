const assert = require("node:assert");
const { command } = require("../support/builds");
const { atMost, duration, sideBySide } = require("../support/measure");
const { FEATURES, featuresOf, generatedProject, pick } = require("../support/projects");

const VARIANTS = 2 ** FEATURES.length;

/** A WURFL file. The first devices are one of each variant; the others fall back on an earlier one. */
function database(size) {
  const group = (id, values) =>
    `<group id="${id}">${Object.entries(values)
      .map(([name, value]) => `<capability name="${name}" value="${value}"/>`)
      .join("")}</group>`;
  const devices = Array.from({ length: size }, (_, index) => {
    const parent = index < VARIANTS ? "root" : `phone${pick(index, index)}`;
    const display = group("display", {
      resolution_width: 96 + pick(index, 400),
      resolution_height: 65 + pick(index, 600),
    });
    const product = group("product_info", { brand_name: `Brand ${index % 40}`, model_name: `Model ${index}` });
    const features = index < VARIANTS || index % 3 === 0 ? group("features", featuresOf(index % VARIANTS)) : "";
    return `<device id="phone${index}" user_agent="Phone/${index}" fall_back="${parent}">${product}${display}${features}</device>`;
  });
  return `<wurfl><devices>\n${devices.join("\n")}\n</devices></wurfl>`;
}

function fleetBuild(size) {
  const config = { devices: {}, dataSources: [{ type: "wurfl", file: "wurfl.xml" }] };
  const root = generatedProject(1000, { isShared: false, config, files: { "wurfl.xml": database(size) } });
  const build = command(root, "--where", "display.resolution_width > 0", "--by-variant", "--json");
  return () => {
    const result = build();
    const folders = Object.values(JSON.parse(result.stdout));
    assert.deepEqual([folders.length, new Set(folders).size], [size, VARIANTS]);
    return result;
  };
}

module.exports = () => {
  const { of, ratio } = sideBySide(3, { few: fleetBuild(VARIANTS), all: fleetBuild(3402) });
  return [
    {
      work: `3,402 devices in ${VARIANTS} variants, \`--by-variant\``,
      ...atMost(1.5, ratio("all", "few"), "those variants alone"),
      beside: `${duration(of("all"))} against ${duration(of("few"))}`,
    },
  ];
};
