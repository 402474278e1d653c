const fs = require("node:fs");
const { loadEngine, LIMITS } = require("../../dist/rules");
const { annocracy, containing, engineFor, faultOf, project } = require("./support");

const JSON_CONFIG = "annocracy.config.json";
const withWidth = (width) => `{ "devices": { "tv": { "properties": { "width": ${width} } } } }`;
const widthIn = (engine) => engine.build("tv").property("width");

describe("finding", () => {
  test("goes upward, and notices a nearer config that appears", () => {
    const { cwd, path, write } = project({ [JSON_CONFIG]: `// comment\n${withWidth("1,")}`, "src/a.js": "" });
    const load = () => loadEngine({ cwd: path("src") });
    expect(load()).toMatchObject({ root: cwd, configFile: path(JSON_CONFIG) });
    expect(load().files).toContain(path("src/annocracy.config.mjs"));
    write("src/annocracy.config.mjs", `export default ${withWidth(2)}`);
    expect(widthIn(load())).toBe(2);
  });

  test("none, two, and a wrong path are errors", () => {
    expect(faultOf(() => project().load())).toMatchObject({ code: "no-config", fix: containing("annocracy init") });
    expect(faultOf(() => project({ [JSON_CONFIG]: "{}", "annocracy.config.js": "" }).load()).code).toBe(
      "several-configs",
    );
    expect(faultOf(() => project().load("other.json")).code).toBe("unreadable-file");
  });

  test("paths are relative to the config", () => {
    const config = { alias: { "@": "./src", react: "preact" }, include: "src/**", exclude: ["old"] };
    const { load, path } = project({ "conf/a.json": config });
    expect(load("conf/a.json")).toMatchObject({
      alias: { "@": path("conf/src"), react: "preact" },
      include: ["src/**"],
      exclude: ["old"],
    });
  });
});

describe("errors have a place and a fix", () => {
  test.each([
    ['{\n  "rules": {}\n  "devices": {} }', "invalid-json", "3:3", "commas"],
    ['{\n  "device": {} }', "invalid-config", "2:3", "'devices'"],
    ['{ "devices": { "tv": {\n  "width": 1 } } }', "invalid-config", "2:3", 'inside "properties"'],
    ['{ "devices": { "constructor": {\n  "abstract": 1 } } }', "invalid-config", "2:15", "boolean"],
    ['{ "devices": [] }', "invalid-config", "1:14", "an object"],
    ['{ "types": {\n  "os": "semver" } }', "invalid-config", "2:9", '"version"'],
    ['{ "dataSources": [\n  { "type": "csv" }] }', "invalid-config", "2:3", "file"],
    ['{ "rules": { "a": "true",\n  "a": "false" } }', "duplicate-key", "2:3", "rename"],
    ['{ "rules": [{ "a": "true" }, {\n  "A": "false" }] }', "duplicate-rule", "2:3", "letter case"],
    ['{ "rules": {\n  "a b": "true" } }', "invalid-rule-id", "2:3", "letters"],
    ['{ "rules": {\n  "a": "x = 1" } }', "invalid-rule", "2:3", "=="],
    ['{ "rules": { "wide": "true",\n  "a": "wdie" } }', "unknown-rule", "2:3", "'wide'"],
    ['{ "rules": {\n  "hen": "false && egg", "egg": "hen" } }', "rule-cycle", "2:3", "comparisons"],
    ['{ "rules": [\n  "none.xml"] }', "unreadable-file", "2:3", "relative"],
    ['{ "constraints": [\n  "nothing"] }', "unknown-rule", "2:3", "rules"],
    ['{ "devices": { "base": {},\n  "tv": { "extends": "bsae" } } }', "unknown-device", "2:3", "'base'"],
    ['{ "devices": {\n  "tv": { "extends": "tv" } } }', "device-cycle", "2:3", "share"],
    ['{ "devices": { "tv": { "properties": { "a.b": 1, "a": {\n  "b": 2 } } } } }', "duplicate-key", "2:3", "Remove"],
    ['{ "devices": { "tv": { "properties": {\n  "a": [[1]] } } } }', "invalid-property", "2:3", "list"],
    ['{ "devices": {\n  "tv": { "browsers": "crome 63" } } }', "invalid-browsers", "2:3", "chrome 63"],
    ["[".repeat(100_000), "limit-exceeded", `1:${LIMITS.nesting + 1}`, "Flatten"],
  ])("%#: %.60s", (text, code, at, fix) => {
    expect(faultOf(() => project({ [JSON_CONFIG]: text }).load())).toMatchObject({
      code,
      at: `${JSON_CONFIG}:${at}`,
      fix: containing(fix),
    });
  });

  test.each([
    ["cjs", "module.exports = {\n  rules: {,} }", "config-threw", ":2:11"],
    ["mjs", "export default {\n  rules: {,} }", "config-threw", ":2:11"],
    ["js", "module.exports = {\n  a: 1 b: 2 }", "invalid-config", ":2:8"],
    ["mjs", "import 'node:fs';\nthrow new Error('no');", "config-threw", ":2:7"],
    ["js", "\nrequire('./missing');", "config-threw", ":2:1"],
    ["js", "module.exports = {\n  devices: { tv: {\n    extend: 'x' } } }", "invalid-config", ":3:5"],
    ["mjs", "export const config = {};", "invalid-config", ":1:1"],
    ["mjs", "export default Promise.resolve({});", "invalid-config", ":1:1"],
    ["mjs", "\nexport default await {};", "config-threw", ":2:"],
  ])(".%s: %j", (extension, text, code, at) => {
    const name = `annocracy.config.${extension}`;
    expect(faultOf(() => project({ [name]: text }).load())).toMatchObject({ code, at: containing(name + at) });
  });

  test("a circular object and an oversized file are refused", () => {
    const properties = {};
    properties.self = properties;
    expect(faultOf(() => engineFor({ devices: { tv: { properties } } })).code).toBe("limit-exceeded");
    const { load, path } = project({ [JSON_CONFIG]: "{}" });
    fs.truncateSync(path(JSON_CONFIG), LIMITS.configBytes + 1);
    expect(faultOf(load)).toMatchObject({ code: "limit-exceeded", message: containing("16 MB") });
  });
});

describe("never stale", () => {
  test("one engine until a file changes, however quick and small the change", () => {
    const { load, write } = project();
    for (let round = 0; round < 200; round++) {
      write(JSON_CONFIG, withWidth(round % 10));
      expect(widthIn(load())).toBe(round % 10);
      expect(load()).toBe(load());
    }
  });

  test("a mended file clears its error", () => {
    const { load, write } = project({ [JSON_CONFIG]: withWidth("x") });
    expect(faultOf(load).code).toBe("invalid-json");
    write(JSON_CONFIG, withWidth(1));
    expect(widthIn(load())).toBe(1);
  });

  const body = withWidth("width");
  test.each([
    ["cjs", `const width = require("./lib"); module.exports = ${body}`, "lib/index.js", "module.exports = #"],
    ["js", `import width from "./w.js"; export default ${body}`, "w.js", "export default #"],
    ["mjs", `import { width } from "./between.mjs"; export default ${body}`, "w.cjs", "exports.width = #"],
    ["mjs", `import width from "./w.json" with { type: "json" }; export default ${body}`, "w.json", "#"],
    ["mjs", `import { width } from "./w.ts"; export default ${body}`, "w.ts", "export const width: number = #"],
    [
      "js",
      `const width = +require("fs").readFileSync(__dirname + "/w.txt", "utf8"); module.exports = ${body}`,
      "w.txt",
      "#",
    ],
    [
      "mjs",
      `import fs from "node:fs"; const width = +fs.readFileSync(new URL("w.txt", import.meta.url)); export default ${body}`,
      "w.txt",
      "#",
    ],
    [
      "mjs",
      `import { createRequire } from "node:module"; import { defineConfig } from "annocracy/rules";
       const require = createRequire(import.meta.url), width = require("./w.json"); export default defineConfig(${body})`,
      "w.json",
      "#",
    ],
  ])("%#: a .%s config is run again when what it loads changes", (extension, config, name, template) => {
    const { load, write, path } = project({
      [`annocracy.config.${extension}`]: config,
      "between.mjs": 'export * from "./w.cjs";',
    });
    const engines = [1, 2].map((width) => (write(name, template.replace("#", width)), load()));
    expect(engines.map(widthIn)).toEqual([1, 2]);
    expect(engines[0].fingerprint).not.toBe(engines[1].fingerprint);
    expect(engines[1].files).toContain(path(name));
    expect(load()).toBe(engines[1]);
  });

  test("a config may import an installed package, and mention import.meta in a string", () => {
    const engine = project({
      "annocracy.config.mjs": `import size from "sizes"; export default ${withWidth('size + " import.meta"')}`,
      "node_modules/sizes/index.js": "module.exports = 7",
    }).load();
    expect(widthIn(engine)).toBe("7 import.meta");
  });

  test("a config may import a package that is only an ES module", () => {
    const { cwd } = project({
      "annocracy.config.mjs": `import size from "sizes"; export default ${withWidth("size")}`,
      "node_modules/sizes/package.json": { type: "module", exports: { import: "./main.js" } },
      "node_modules/sizes/main.js": "export default 7",
    });
    // In a process of its own, since jest's `require` cannot load an ES module.
    expect(JSON.parse(annocracy(cwd, "devices", "tv", "--json").stdout).properties.width.value).toBe(7);
  });

  test("an object is neither changed nor trusted to stay as it is", () => {
    const { load } = project();
    const config = { devices: { tv: { properties: { width: [1] } } }, include: ["src"] };
    const before = load(config);
    expect(config).toEqual({ devices: { tv: { properties: { width: [1] } } }, include: ["src"] });
    expect(load(JSON.parse(JSON.stringify(config)))).toBe(before);
    config.devices.tv.properties.width.push(2);
    config.include.push("lib");
    expect(widthIn(load(config))).toEqual([1, 2]);
    expect([widthIn(before), before.include]).toEqual([[1], ["src"]]);
  });

  test("functions with one text but different closures are different configs", () => {
    const { load } = project();
    const engines = [1, 2].map((width) => load({ dataSources: [{ load: () => ({ tv: { width } }) }] }));
    expect(engines.map(widthIn)).toEqual([1, 2]);
    expect(engines[0].fingerprint).not.toBe(engines[1].fingerprint);
  });

  test("the fingerprint follows content, not the folder", () => {
    const [first, same, other] = [1, 1, 2].map(
      (width) => project({ [JSON_CONFIG]: withWidth(width) }).load().fingerprint,
    );
    expect(first).toBe(same);
    expect(first).not.toBe(other);
  });
});
