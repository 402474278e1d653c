const fs = require("node:fs");
const path = require("node:path");
const { node } = require("../support/process");
const { npx } = require("./support/tools");

const cwd = path.join(__dirname, "../../examples/hosts");
const PRINTS = { kiosk: "Welcome, visitor.", tablet: "Welcome, visitor. Ding!" };

function expectBuild(file, device) {
  expect(node([file], { cwd })).toBe(PRINTS[device]);
}

const removeBuilds = () => fs.rmSync(path.join(cwd, "build"), { recursive: true, force: true });
beforeAll(removeBuilds);
afterAll(removeBuilds);

test.each([[["webpack"]], [["rollup", "--config"]]])("%s builds both devices from one config", (command) => {
  npx(command, { cwd });
  for (const device of ["kiosk", "tablet"]) expectBuild(`build/${command[0]}/${device}/main.js`, device);
});

test("vite builds the device that --mode names", () => {
  npx(["vite", "build", "--mode", "kiosk"], { cwd });
  const [script] = fs.readdirSync(path.join(cwd, "build/vite/kiosk/assets"));
  expectBuild(`build/vite/kiosk/assets/${script}`, "kiosk");
});

test("babel builds the device that ANNOCRACY_DEVICE names", () => {
  npx(["babel", "src", "--out-dir", "build/babel"], { cwd, env: { ANNOCRACY_DEVICE: "kiosk" } });
  expectBuild("build/babel/main.js", "kiosk");
});

test("jest runs each device's tests under its name", () => {
  const report = npx(["jest", "--verbose", "--runInBand", "--cacheDirectory", "build/jest"], { cwd });
  const testsOn = (device) =>
    report
      .split(/^PASS /m)
      .find((part) => part.startsWith(device))
      .match(/(?<=✓ )[a-z ]+\b/g);
  expect(testsOn("kiosk").map((name) => name.trim())).toEqual(["greets by name", "is silent"]);
  expect(testsOn("tablet").map((name) => name.trim())).toEqual(["greets by name", "chimes"]);
});
