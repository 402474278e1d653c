const fs = require("node:fs");
const { command } = require("../support/builds");
const { atMost, duration, sideBySide } = require("../support/measure");
const { generatedProject, KINDS, pick } = require("../support/projects");
const { hls } = require("../support/real");

const TWENTY = Array.from({ length: 20 }, (_, index) => `d${index}`);

/** Each of the twenty has about half of the port's features. */
function hlsForTwenty() {
  const root = hls();
  const file = `${root}/annocracy.config.json`;
  const config = JSON.parse(fs.readFileSync(file, "utf8"));
  const all = config.devices.full.properties.features;
  TWENTY.forEach((name, device) => {
    config.devices[name] = { properties: { features: all.filter((_, at) => pick(device * all.length + at + 1, 2)) } };
  });
  fs.writeFileSync(file, JSON.stringify(config));
  return root;
}

function rowFor(label, root, one) {
  const { of, ratio } = sideBySide(3, { one: command(root, "-d", one), all: command(root, "-d", TWENTY.join()) });
  return {
    work: `20 different devices with \`annocracy build\`, ${label}`,
    ...atMost(2, ratio("all", "one"), "one device"),
    beside: `${duration(of("all"))} against ${duration(of("one"))}`,
  };
}

module.exports = () => [
  rowFor("hls.js", hlsForTwenty(), "light"),
  ...KINDS.map(({ isShared, label }) => rowFor(label, generatedProject(1000, { devices: 20, isShared }), "some")),
];
