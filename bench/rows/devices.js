const { command } = require("../support/builds");
const { atMost, duration, sideBySide } = require("../support/measure");
const { generatedProject } = require("../support/projects");

module.exports = () => {
  const root = generatedProject(1000, { devices: 20 });
  const twenty = Array.from({ length: 20 }, (_, index) => `d${index}`).join();
  const { of, ratio } = sideBySide(5, {
    one: command(root, "--device", "some"),
    all: command(root, "--device", twenty),
  });
  return [
    {
      work: "20 devices, all different, with `annocracy build`",
      ...atMost(3, ratio("all", "one"), "one device"),
      beside: `${duration(of("all"))} against ${duration(of("one"))}`,
    },
  ];
};
