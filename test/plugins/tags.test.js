const fc = require("fast-check");
const { findTags, withoutTags } = require("../../dist/annotations/tags");
const { babel } = require("../support/build");
const { CONFIG, removeScratch, scratch } = require("../support/scratch");

afterAll(removeScratch);

const PIECES = [
  "@Existence",
  "@Implementation",
  "@Implementations",
  "@ImplementationOwner",
  "@Inline",
  "@existence",
  "@file",
]
  .concat(['("mp3")', '("mp3", "f")', "(", ")", "[", "]", "{", "}", '"', "'", "`", "```", "\\", "dependsOn:", ","])
  .concat([" ", "\n", "\r\n", "\n * ", "words", ". ", "@", "${", "\u2028"]);
const commentText = fc
  .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...PIECES) }, fc.string({ unit: "binary", maxLength: 3 })), {
    maxLength: 14,
  })
  .map((pieces) => pieces.join("").replaceAll("*/", ""));

test("any text gives tags that are in order and each have a meaning or a problem", () => {
  const property = fc.property(commentText, (text) => {
    let previous = 0;
    for (const tag of findTags(text)) {
      expect(tag.start).toBeGreaterThanOrEqual(previous);
      expect(text.slice(tag.start, (previous = tag.end))).toMatch(/^@\w/);
      expect(tag.meanings?.[0] ?? tag.problem.fix).toBeTruthy();
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("any comment gives a build or a diagnostic", () => {
  jest.spyOn(console, "warn").mockImplementation(() => {});
  const options = {
    cwd: scratch(),
    configFile: false,
    presets: [[require.resolve("annocracy/preset"), { device: "bare", config: CONFIG }]],
  };
  const property = fc.property(commentText, (text) => {
    try {
      babel.parseSync(babel.transformSync(`/* ${text} */ function f() {} f();`, options).code, { configFile: false });
    } catch (error) {
      expect(error.diagnostics?.[0] ?? error).toMatchObject({ place: { file: expect.any(String) } });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(["@Existence(", '@Existence("', "`", "```@Inline ", "@Inline ", "@Implementations([[[[", "words @Inline "])(
  "a huge comment of %s is read to its end",
  (piece) => {
    const text = `${piece.repeat(20_000)}${"\n".repeat(10_001)}`;
    expect(withoutTags(text, findTags(text)).length).toBeLessThanOrEqual(text.length);
  },
);
