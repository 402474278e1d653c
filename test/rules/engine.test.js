const { LIMITS } = require("../../dist/rules");
const { containing, engineFor, faultOf, project, propertiesOf, where } = require("./support");

const source = (name, devices) => ({ name, load: () => devices });
const chain = (length, link) =>
  Object.fromEntries(Array.from({ length }, (_, index) => [`n${index}`, link(`n${index + 1}`)]));

describe("devices", () => {
  const engine = engineFor({
    devices: {
      base: { abstract: true, properties: { a: "base", b: "base", c: "base", gone: 1 } },
      tv: { extends: "base", properties: { a: "tv", b: "tv", gone: null, screen: { size: { width: 1 } } } },
    },
    dataSources: [
      source("early", { tv: { c: "early", d: "early", e: "early" }, radio: { e: "radio" } }),
      source("late", { tv: { properties: { c: "late", D: "late" } }, clock: { extends: "tv", f: 1 } }),
    ],
  });

  test("the build, the device, what it extends, later sources, earlier sources", () => {
    expect(propertiesOf(engine.build("tv", { a: "build" }))).toEqual({
      a: "build",
      b: "tv",
      c: "base",
      D: "late",
      e: "early",
      "screen.size.width": 1,
    });
    expect(engine.build("tv").origin("d")).toMatchObject({ value: "late", source: "late", device: "tv" });
    expect(engine.build("clock").origin("c")).toMatchObject({ source: "config", device: "base" });
  });

  test("lists leave out abstract devices", () => {
    expect(engine.configuredDevices()).toEqual(["tv"]);
    expect(engine.allDevices()).toEqual(["tv", "radio", "clock"]);
  });

  test("equal arguments give one build", () => {
    expect(engine.build("tv", { x: { y: 1 }, z: [2] })).toBe(engine.build("tv", { z: [2], "x.y": 1 }));
    expect(engine.build("tv", { z: "2" })).not.toBe(engine.build("tv", { z: 2 }));
  });

  test("a build's own properties are known to it alone, and null makes one missing", () => {
    const build = engine.build("tv", { debug: true, a: null });
    expect(build.holds("debug == true && a != 'tv'")).toBe(true);
    expect(build.property("a")).toBeUndefined();
    expect(engine.checkProperty("debug", build)).toEqual([]);
    expect(engine.checkRule("debug == true", engine.build("tv"))).toMatchObject([{ code: "unknown-property" }]);
  });

  test("an unknown device gets the nearest and the list", () => {
    expect(faultOf(() => engine.build("radoi"))).toMatchObject({
      code: "unknown-device",
      fix: containing("'radio'? The devices are: tv, radio, clock"),
    });
  });

  test("of several parents the later is stronger, and each is stronger than what they share", () => {
    const devices = {
      root: { properties: { a: 0, b: 0 } },
      first: { extends: "root", properties: { a: 1, b: 1 } },
      second: { extends: "root", properties: { b: 2 } },
      both: { extends: ["first", "second"] },
    };
    expect(propertiesOf(engineFor({ devices }).build("both"))).toEqual({ a: 1, b: 2 });
  });

  test("ids that differ only in case stay apart, with a warning across sources", () => {
    const { warnings } = engineFor({ devices: { tv: {} }, dataSources: [source("sheet", { TV: {} })] });
    expect(warnings).toMatchObject([{ code: "device-case", severity: "warning" }]);
  });

  test("hostile names are only data", () => {
    const text = `{ "rules": { "__proto__": "__proto__ == '\\"'", "constructor": "constructor.prototype.x == 1" },
      "devices": { "__proto__": { "properties": { "__proto__": "\\"", "constructor": { "prototype": { "x": 1 } } } },
                   "../x": { "extends": "__proto__" }, "Nokia/6600": {} } }`;
    for (const hostile of [project({ "annocracy.config.json": text }).load(), engineFor(JSON.parse(text))]) {
      expect(where(hostile, "__proto__ && constructor")).toEqual(["__proto__", "../x"]);
      expect(hostile.build("Nokia/6600").property("toString")).toBeUndefined();
      expect(faultOf(() => hostile.build("toString")).code).toBe("unknown-device");
    }
    expect({}.x).toBeUndefined();
  });

  test("inheritance is limited, in whatever order it is written", () => {
    const devices = (length) => ({
      ...chain(length, (parent) => ({ extends: parent })),
      [`n${length}`]: { properties: { a: 1 } },
    });
    expect(
      engineFor({ devices: devices(LIMITS.inheritance) })
        .build("n0")
        .property("a"),
    ).toBe(1);
    const deep = Object.entries(devices(20_000));
    for (const entries of [deep, deep.toReversed()]) {
      expect(faultOf(() => engineFor({ devices: Object.fromEntries(entries) })).code).toBe("limit-exceeded");
    }
  });
});

describe("rules", () => {
  test("a chain up to the limit is evaluated and explained, through a validator too", () => {
    const rules = (length) => ({ ...chain(length, (next) => next), [`n${length}`]: true });
    const config = { rules: rules(LIMITS.ruleDepth), devices: { tv: {} }, validator: (id, { next }) => next() };
    expect(engineFor(config).build("tv").explain("n0")).toHaveLength(LIMITS.ruleDepth + 1);
    expect(faultOf(() => engineFor({ rules: rules(20_000) })).code).toBe("limit-exceeded");
  });

  test("shared rules are evaluated once", () => {
    const rules = { ...chain(100, (next) => `${next} && ${next}`), n100: true };
    expect(
      engineFor({ rules, devices: { tv: {} } })
        .build("tv")
        .holds("n0"),
    ).toBe(true);
  });

  test("a rule may rest on a property that the build gives or types declare", () => {
    const config = { rules: { debug: "debug == true" }, devices: { tv: {} } };
    expect(engineFor(config).build("tv", { debug: true }).holds("debug")).toBe(true);
    expect(faultOf(() => engineFor(config).build("tv")).code).toBe("unknown-property");
    expect(
      engineFor({ ...config, types: { debug: "boolean" } })
        .build("tv")
        .holds("debug"),
    ).toBe(false);
  });

  test("explain gives the deciding rules, then values and their origins", () => {
    const config = {
      rules: { mp3: "formats contains 'mp3'", wide: "width > 100", rich: "wide && mp3" },
      devices: {
        base: { properties: { width: 640 } },
        tv: { extends: "base", properties: { formats: ["midi"] } },
        none: {},
      },
    };
    const engine = project({ "annocracy.config.json": config }).load();
    expect(
      engine
        .build("tv")
        .explain("rich")
        .map(({ text, place }) => `${place.line}: ${text}`),
    ).toEqual([
      "5: rule 'rich' is false: wide && mp3",
      "3: rule 'mp3' is false: formats contains 'mp3'",
      `13: formats is ["midi"], from device 'tv' in config`,
    ]);
    expect(engine.build("none").explain("width > 1")).toEqual([{ text: "width is missing on 'none'" }]);
  });

  test("tools can read rules, constraints, names and types, and compare as builds do", () => {
    const engine = engineFor({
      rules: { Wide: "width > 1" },
      constraints: ["wide || os < 3"],
      types: { os: "version" },
      devices: { tv: { properties: { Width: 2, formats: [], name: "a" } } },
    });
    expect(engine.rule("WIDE")).toEqual({ id: "Wide", expression: engine.parse("width > 1"), place: undefined });
    expect(engine.constraints).toMatchObject([{ text: "wide || os < 3", expression: { kind: "or" } }]);
    expect(engine.propertyNames()).toEqual(["Width", "formats", "name", "os"]);
    expect(engine.propertyNames().map((name) => engine.propertyType(name))).toEqual([
      "number",
      "list",
      "string",
      "version",
    ]);
    expect(engine.propertyName("width")).toBe("Width");
    expect(engine.compare(3.9, engine.parse("os < 3.10"))).toBe(true);
    expect(engine.compare(3.9, engine.parse("width < 3.10"))).toBe(false);
    expect(engine.compare(undefined, engine.parse("width != 1"))).toBe(true);
    expect(engine.hasCustomValidator).toBe(false);
  });
});

describe("a validator", () => {
  const buildWith = (validator, properties) =>
    engineFor({
      rules: { wide: "width > 100", narrow: "!wide" },
      devices: { tv: { properties: { width: 640 } } },
      validator,
    }).build("tv", properties);

  test("may wrap the default one, also for rules inside rules", () => {
    const validator = (id, { next, property, deviceId }) =>
      id === "wide" ? deviceId === "tv" && next() && !property("cropped") : undefined;
    expect(buildWith(validator).holds("narrow")).toBe(false);
    expect(buildWith(validator, { cropped: true }).holds("narrow")).toBe(true);
    expect(buildWith(validator, { cropped: true }).explain("wide")).toMatchObject([
      { text: containing("the validator") },
    ]);
  });

  test("may be an instance, and bring rules of its own", () => {
    class Flags {
      rules = ["beta", "alpha"];
      holds(id, context) {
        return id === this.rules[0] || context.holds(id);
      }
    }
    const build = buildWith(new Flags());
    expect(build.holds("BETA && !alpha && wide")).toBe(true);
    expect(faultOf(() => build.holds("betta")).fix).toContain("'beta'");
  });

  test("that throws or gives no boolean is reported", () => {
    expect(faultOf(() => buildWith(() => JSON.parse("{")).holds("wide"))).toMatchObject({
      code: "config-threw",
      at: containing("engine.test.js"),
    });
    expect(faultOf(() => buildWith(async () => false).holds("wide")).code).toBe("invalid-validator");
  });
});

describe("a user's data source", () => {
  test("may list ids and look each up", () => {
    const own = { devices: () => ["a", "b"], properties: (id) => ({ screen: { width: id === "a" ? 1 : 2 } }) };
    expect(where(engineFor({ dataSources: [own] }), "screen.width > 1")).toEqual(["b"]);
  });

  test("reads files through its context, which makes them dependencies", () => {
    const own = { untyped: true, load: ({ readText }) => ({ tv: { width: readText("width.txt") } }) };
    const { load, write, path } = project({ "width.txt": "640" });
    expect(load({ dataSources: [own] }).files).toEqual([path("width.txt")]);
    write("width.txt", "128");
    expect(
      load({ dataSources: [own] })
        .build("tv")
        .property("width"),
    ).toBe(128);
  });

  test.each([
    [async () => ({}), "invalid-data-source"],
    [() => undefined, "invalid-data-source"],
    [() => ({ tv: 1 }), "invalid-data-source"],
    [() => ({ tv: { width: NaN } }), "invalid-property"],
    [() => ({ tv: { extends: "nothing" } }), "unknown-device"],
    [() => null.devices, "config-threw"],
  ])("%s is refused", (load, code) => expect(faultOf(() => engineFor({ dataSources: [{ load }] })).code).toBe(code));
});
