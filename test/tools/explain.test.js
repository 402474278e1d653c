const { annocracy } = require("../cli/support");
const { removeScratch, scratch } = require("../support/scratch");

afterAll(removeScratch);

const root = scratch({
  "annocracy.config.json": JSON.stringify({
    rules: { mp3: "formats contains 'mp3'", small: "width < 320", tiny: "width < 200" },
    dataSources: [{ type: "csv", file: "fleet.csv" }],
  }),
  "fleet.csv": 'id,formats,width\nphone,midi,128\ntv,"midi,mp3",1920\n',
  "audio.js": '/** @Existence("mp3") */\nexport function volume() {\n  return 7;\n}\n',
  "plain.js": "console.log(1);\n",
  "broken.js": 'import { volume } from "./audio.js";\nthrow volume();\n',
  "main.js": `import { volume } from "./audio.js";
const level = volume() * 2;
console.log(level);
/** @Implementation("small", "drawSmall") @Implementation("tiny", "drawTiny") */
export function draw() {}
/** @ImplementationOwner */
function drawSmall() {}
/** @ImplementationOwner */
function drawTiny() {}
/** @Inline */
function twice(x) { return x * 2; }
/** @Inline */
function* ids() {}
console.log(twice(4));
console.log(ids());
console.log("always");
`,
});

async function explain(target, device, ...more) {
  const { status, stdout, stderr } = await annocracy(root, "explain", target, "--device", device, ...more);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

const decisionsAt = async (...args) => JSON.parse(await explain(...args, "--json")).decisions;
const chainAt = async (...args) =>
  (await decisionsAt(...args)).map(({ kind, causes }) => [kind, ...causes.map(({ text }) => text)].join(" < "));

test("a removed statement is traced to the row of the data source", async () => {
  expect(await explain("main.js:3", "phone")).toBe(`main.js:3 on device phone

main.js:3:1: removed call of 'console.log'
  | console.log(level);
  because variable 'level' is made from an absent value (main.js:2:7)
  because function 'volume' has @Existence("mp3") (audio.js:1:5)
  because rule 'mp3' is false: formats contains 'mp3' (annocracy.config.json:1:11)
  because formats is "midi", from device 'phone' in fleet.csv (fleet.csv:2:1)
`);
});

test("code that stays says what it hangs on, and follows --property", async () => {
  expect(await chainAt("main.js:3", "tv")).toEqual([
    expect.stringMatching(/^present < .*"mp3".* < rule 'mp3' is true/),
  ]);
  expect(await chainAt("main.js:3", "tv", "-p", "formats=[]")).toEqual([
    expect.stringMatching(/^removed.*build properties$/),
  ]);
});

test("the line of a tag, and any line inside, stand for the declaration", async () => {
  for (const line of ["1", "3", "2:8"]) {
    expect(await decisionsAt(`audio.js:${line}`, "phone")).toMatchObject([
      { kind: "removed", subject: "function 'volume'" },
    ]);
  }
});

test("each body of a target tells why it won or lost", async () => {
  expect(await chainAt("main.js:5", "phone")).toEqual([expect.stringMatching(/^swapped.*drawSmall.*width is 128/)]);
  expect(await chainAt("main.js:7", "phone")).toEqual([expect.stringMatching(/^moved.*rule 'small' is true/)]);
  expect(await chainAt("main.js:9", "phone")).toEqual([expect.stringMatching(/^removed.*"drawSmall"\) comes first/)]);
  expect(await chainAt("main.js:9", "tv")).toEqual([expect.stringMatching(/^removed.*rule 'tiny' is false/)]);
  expect(await chainAt("main.js:5", "tv")).toEqual([
    expect.stringMatching(/^present.*'small' is false.*'tiny' is false/),
  ]);
});

test("a call is inlined, or kept with its reason", async () => {
  expect(await decisionsAt("main.js:14", "tv")).toMatchObject([{ kind: "inlined", causes: [{ line: 10 }] }]);
  const [kept] = await decisionsAt("main.js:15", "tv");
  expect(kept).toMatchObject({ kind: "kept", reason: "suspends" });
  expect(kept.causes.map(({ text }) => text).join()).toContain("needs a frame of its own");
});

test("an @Inline function goes with its last call, or says why it stays", async () => {
  expect(await decisionsAt("main.js:10", "tv")).toMatchObject([{ kind: "removed", subject: "function 'twice'" }]);
  expect(await chainAt("main.js:12", "tv")).toEqual([expect.stringMatching(/^present.*still refers to it$/)]);
});

test("a whole file lists its changes in order", async () => {
  const lines = (await decisionsAt("main.js", "phone")).map(({ kind, line }) => `${line} ${kind}`);
  expect(lines.join(", ")).toBe(
    "1 removed, 2 removed, 3 removed, 5 swapped, 7 moved, 9 removed, 11 removed, 13 present, 14 inlined, 15 kept",
  );
});

test("where nothing happens, it says so", async () => {
  expect(await explain("main.js:16", "tv")).toContain("is kept unchanged on device tv");
  expect(await explain("plain.js", "tv")).toContain("no annotation reaches this file");
});

test("a file that does not build shows its error", async () => {
  const { status, stderr } = await annocracy(root, "explain", "broken.js:2", "-d", "phone");
  expect([status, stderr]).toEqual([1, expect.stringContaining("absent-throw")]);
});

test.each([
  [["main.js"], "explain needs a device"],
  [["main.js", "-d", "phome"], "Did you mean 'phone'"],
  [["mian.js:3", "-d", "tv"], "Did you mean 'main.js'"],
  [["main.js:17", "-d", "tv"], "has 16 lines"],
  [["fleet.csv", "-d", "tv"], "holds no source"],
  [[".", "-d", "tv"], "is a folder"],
])("explain %j is wrong usage", async (args, text) => {
  expect(await annocracy(root, "explain", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
});
