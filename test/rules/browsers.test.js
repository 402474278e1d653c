const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const babel = require("@babel/core");
const { containing, engineFor, faultOf, project } = require("./support");

const buildFor = (browsers) => engineFor({ devices: { tv: { browsers } } }).build("tv");

test.each([
  ["api.ResizeObserver", "chrome 64", "chrome 63"],
  ["api.ResizeObserver", "chrome 64, safari 13.1", "chrome 64, safari 13"],
  ["API.resizeobserver", "ios 13.4", "ios 13.3"],
  ["javascript.operators.optional_chaining", "node 14.0.0", "node 12"],
  ["css.properties.gap.flex_context", "chrome >= 84", "chrome >= 83"],
  ["css.properties.user-select", "chrome 54", "chrome 53"], // prefixed before
  ["api.AudioContext", "safari 14.1", "safari 14"], // prefixed before
  ["api.AbortController", "safari 12.1", "safari 12"], // partial before
  ["api.Document.createTouch", "and_chr 60", "and_chr 70"], // removed
])("%s: on %s, not on %s", (feature, has, lacks) => {
  expect([has, lacks].map((query) => buildFor(query).property(feature))).toEqual([true, false]);
});

test("a browser without data has no features, and says how to leave it out", () => {
  const engineOf = (browsers) => engineFor({ devices: { tv: { browsers } } });
  const [warning] = engineOf("defaults").warnings;
  expect(warning.code).toBe("unknown-browser");
  expect(buildFor("defaults").holds("api.fetch == true")).toBe(false);
  const mended = engineOf(`defaults, ${warning.fix.split(": ")[1]}`);
  expect([mended.warnings, mended.build("tv").holds("api.fetch == true")]).toEqual([[], true]);
});

test("features are inherited, weaker than stated values, and checked by name", () => {
  const devices = {
    old: { browsers: "chrome 63", properties: { "api.fetch": false } },
    heir: { extends: "old" },
    newer: { extends: "old", browsers: "chrome 80" },
    plain: {},
  };
  const engine = engineFor({ devices });
  const values = (name) => Object.keys(devices).map((id) => engine.build(id).property(name));
  expect(values("api.ResizeObserver")).toEqual([false, false, true, undefined]);
  expect(values("api.fetch")).toEqual([false, false, false, undefined]);
  expect(engine.build("heir").origin("api.Map")).toBeUndefined();
  expect(engine.build("heir").origin("api.URL").source).toBe("browsers (chrome 63)");
  expect(engine.checkProperty("api.ResizeObservr")[0].fix).toContain("'api.ResizeObserver'");
  expect(engineFor({}).checkProperty("api.fetch")[0].fix).toContain('"browsers"');
  expect(faultOf(() => buildFor([]))).toMatchObject({ code: "invalid-browsers", message: containing("no browser") });
});

test("targets are the oldest of each browser", () => {
  expect(buildFor("chrome 100, chrome 63, ios 12.2, safari TP, safari 15").targets).toEqual({
    chrome: "63",
    ios: "12.2",
    safari: "15",
  });
  expect(engineFor({ devices: { tv: {} } }).build("tv").targets).toBeUndefined();
});

describe("ready-made devices", () => {
  const engine = engineFor({ devices: { mine: { extends: "tizen-2019" }, node: {}, chrome: { extends: "chrome" } } });

  test("work by name and through extends, but are not listed with the project's", () => {
    expect(engine.allDevices()).toEqual(["mine", "node", "chrome"]);
    expect(engine.build("mine").holds("platform.version == 5 && api.ResizeObserver == false")).toBe(true);
    expect(engineFor({}).build("webos-2020").holds("engine.version == 68 && api.ResizeObserver == true")).toBe(true);
  });

  test("are hidden by a project's device of the same name, unless it extends it", () => {
    expect(engine.build("node").propertyNames()).toEqual([]);
    expect(engine.build("chrome").property("engine.name")).toBe("chromium");
  });

  test("each has targets that preset-env takes, in step with its features", () => {
    const bare = engineFor({});
    expect(bare.readyMadeDevices()).toEqual(
      expect.arrayContaining(["tizen-2017", "webos-2025", "evergreen", "node-22"]),
    );
    for (const id of bare.readyMadeDevices()) {
      const build = bare.build(id);
      const presets = [[require.resolve("@babel/preset-env"), { targets: build.targets }]];
      const { code } = babel.transformSync("a ?? b", { configFile: false, presets });
      expect([id, code.includes("??")]).toEqual([id, build.property("javascript.operators.nullish_coalescing")]);
    }
  });
});

describe("loading", () => {
  /** Which heavy things a fresh process reads to evaluate a rule. */
  function run(cache, device, rule) {
    const script = `
      const fs = require("fs"), read = fs.readFileSync, seen = new Set();
      fs.readFileSync = (file, ...rest) => (seen.add(/data\\.json|browserslist.index|saxes|csv-parse|sucrase/.exec(file)?.[0]), read(file, ...rest));
      const { loadEngine } = require(${JSON.stringify(require.resolve("../../dist/rules"))});
      const holds = loadEngine({ config: { devices: { tv: ${JSON.stringify(device)} } } }).build("tv").holds("${rule}");
      console.log(JSON.stringify([holds, ...[...seen].filter(Boolean).map((name) => name.split(/\\W/)[0])]));`;
    return JSON.parse(
      execFileSync(process.execPath, ["-e", script], { env: { ...process.env, ANNOCRACY_CACHE_DIR: cache } }),
    );
  }
  const ask = (cache) => run(cache, { browsers: "chrome 64" }, "api.ResizeObserver == true");

  test("a config pays only for what it names", () => {
    expect(run(project().cwd, { properties: { a: 1 } }, "a == 1")).toEqual([true]);
  });

  test("a warm build does not read the compatibility data, and a damaged cache is rebuilt", () => {
    const { cwd } = project();
    expect(ask(cwd)).toEqual([true, "browserslist", "data"]);
    expect(ask(cwd)).toEqual([true, "browserslist"]);
    for (const name of fs.readdirSync(cwd)) fs.truncateSync(path.join(cwd, name), 100);
    expect(ask(cwd)).toEqual([true, "browserslist", "data"]);
  });

  test("a cache that cannot be written only costs time", () => {
    expect(ask(project({ file: "" }).path("file/cache"))[0]).toBe(true);
  });
});
