const fc = require("fast-check");
const { LIMITS, printExpression } = require("../../dist/rules");
const { containing, engineFor, faultOf } = require("./support");

const engine = engineFor({
  rules: { yes: "true", no: "false", "cldc1.0": "yes", "3d-api": "no" },
  devices: {
    tv: {
      properties: {
        width: 640,
        ratio: 1.5,
        offset: -6,
        heap: 2097152,
        os: "3.10",
        beta: "4.0-beta",
        platform: "midp2.0",
        name: `it's "x"`,
        maker: "Te\u0301le\u0301",
        formats: ["midi", "mp3"],
        rates: [30, 60],
        camera: false,
        "Screen Size": 55,
      },
    },
    other: { properties: { missing: 1 } },
  },
});
const tv = engine.build("tv");

test.each([
  "yes || no && no",
  "!(no || no) && !!yes",
  "CLDC1.0 && !3D-API",
  "width>=640&&width<=640",
  "width == 640.0",
  "width == '640'",
  "WIDTH > 99",
  "ratio > 1.25",
  "offset < -5",
  "heap == 2MB && heap > '1.5 MB'",
  "os > 3.9 && os > '3.9'",
  "os == 3.10 && os == 3.10.0 && os != 3.1",
  "os < 3.10.1",
  "beta < 4 && beta > 3.99",
  "platform >= 'midp1.0' && platform != 'MIDP2.0'",
  `name == 'it\\'s "x"' && name == "it's \\"x\\""`,
  "maker == 'Télé'",
  "formats contains 'mp3' && rates CONTAINS 60",
  "platform contains 'midp2.0'",
  "camera == false && camera != true",
  "missing != 1",
  "'Screen Size' == 55",
  "!width == 1",
])("holds: %s", (expression) => expect(tv.holds(expression)).toBe(true));

test.each([
  "(yes || no) && no",
  "width > 640",
  "os == '3.10.0'",
  "formats contains 'mp'",
  "formats == 'mp3'",
  "platform contains 'midp'",
  "platform > 1 || platform <= 1",
  "camera == 0 || camera < true",
  "missing == 1 || missing < 1 || missing >= 1 || missing contains 1 || missing == false",
])("does not hold: %s", (expression) => expect(tv.holds(expression)).toBe(false));

test.each([
  ["", "found the end", "such as"],
  ["yes &&", "found the end at character 7", "such as"],
  ["(yes", "expected ')'", "such as"],
  ["yes and no", "found 'and'", "Write &&"],
  ["yes | no", "found '|'", "Write ||"],
  ["width = 3", "found '='", "Write =="],
  ["width === 3", "found '==='", "Write =="],
  ["platform == tizen", "expected a literal", "'tizen'"],
  ["platform == ‘tizen’", "expected a literal", "straight quotes"],
  ["platform == 'tizen", "not closed", "closing '"],
  ["'yes'", "comparison operator", "quotes"],
])("refuses the syntax of %j", (expression, message, fix) => {
  expect(engine.checkRule(expression)).toEqual([
    { code: "invalid-rule", message: containing(message), fix: containing(fix) },
  ]);
});

test("unknown names are refused together, even where the result would not need them", () => {
  expect(engine.checkRule("no && clcd1.0 && widht > 1 && clcd1.0 && camera")).toMatchObject([
    { code: "unknown-rule", fix: containing("'cldc1.0'") },
    { code: "unknown-property", fix: containing("'width'") },
    { code: "unknown-rule", fix: containing("camera == true") },
  ]);
  expect(faultOf(() => tv.holds("yes || constructor")).code).toBe("unknown-rule");
});

test("nesting is limited, length is not", () => {
  const nested = (depth) => `${"(".repeat(depth)}yes${")".repeat(depth)}`;
  expect(tv.holds(nested(LIMITS.nesting))).toBe(true);
  expect(engine.checkRule(nested(LIMITS.nesting + 1))[0].code).toBe("limit-exceeded");
  expect(engine.checkRule("!".repeat(1_000_000))[0].code).toBe("limit-exceeded");
  expect(tv.holds(`${"no || ".repeat(200_000)}yes`)).toBe(true);
});

describe("fuzzing", () => {
  const runs = { seed: 2006, numRuns: 3000 };
  const piece = fc.constantFrom(
    ..."yes no width os formats ! && || ( ) == != < >= contains 1 3.9 -e 'a' ' \" \\ & = true __proto__".split(" "),
    " ",
  );
  const soup = fc.array(piece, { maxLength: 12 }).map((pieces) => pieces.join(""));

  test("any text gives an answer or a diagnostic", () => {
    const answersOrRefuses = (text) => {
      const [problem] = engine.checkRule(text);
      if (problem) expect(faultOf(() => tv.holds(text))).toMatchObject(problem);
      else expect(typeof tv.holds(text)).toBe("boolean");
    };
    fc.assert(fc.property(fc.oneof(soup, fc.string({ unit: "binary" })), answersOrRefuses), runs);
  });

  const treeOf = (leaf) =>
    fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        leaf,
        fc.record({ kind: fc.constant("not"), operand: tie("tree") }),
        fc.record({
          kind: fc.constantFrom("and", "or"),
          operands: fc.array(tie("tree"), { minLength: 2, maxLength: 3 }),
        }),
      ),
    })).tree;

  test("a printed tree parses to itself, whatever its names and strings hold", () => {
    const comparison = fc.record({
      kind: fc.constant("comparison"),
      property: fc.oneof(fc.string(), fc.constantFrom("true", "contains", "a.b")),
      operator: fc.constantFrom("==", "!=", "<", "<=", ">", ">=", "contains"),
      literal: fc.record({ text: fc.string(), quoted: fc.constant(true) }),
    });
    fc.assert(
      fc.property(treeOf(comparison), (tree) => void expect(engine.parse(printExpression(tree))).toEqual(tree)),
      runs,
    );
  });

  test("operators bind as in JavaScript", () => {
    const rule = fc.record({ kind: fc.constant("rule"), id: fc.constantFrom("yes", "no") });
    const agrees = (text) => tv.holds(text) === new Function("yes", "no", `return ${text}`)(true, false);
    fc.assert(fc.property(treeOf(rule).map(printExpression), agrees), runs);
  });
});
