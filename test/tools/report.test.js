const path = require("node:path");
const { annocracy, build, filesOf, PLAYER, read } = require("../cli/support");
const { CONFIG, removeScratch, scratchProject } = require("../support/scratch");

afterAll(removeScratch);

async function report(root, ...args) {
  const result = await annocracy(root, "report", "--out", "pages/report.html", ...args);
  const html = read(root, "pages/report.html");
  return { ...result, html, overview: JSON.parse(/id="data-overview">(.*?)<\/script>/.exec(html)[1]) };
}

test("a device's bytes are those that build writes", async () => {
  const root = scratchProject({ ...PLAYER, "src/plain.js": "// ünïcode\n" });
  const { overview } = await report(root);
  await build(root);
  for (const [device, id] of overview.devices.entries()) {
    const written = Object.entries(filesOf(root, "out", id)).map(([name, bytes]) => [`src/${name}`, bytes.length]);
    const told = overview.files.map(({ name, variants, variantOf }) => [name, variants[variantOf[device] ?? 0].bytes]);
    expect(told).toEqual(written);
  }
});

test("the page is the same wherever the project lies, and can be written again", async () => {
  const files = Object.fromEntries(Object.entries(PLAYER).map(([name, text]) => [`app/${name}`, text]));
  const config = JSON.stringify(CONFIG);
  const [one, other] = [0, 1].map(() =>
    path.join(scratchProject({ ...files, "app/annocracy.config.json": config }), "app"),
  );
  await report(one);
  expect(await report(one)).toMatchObject({ status: 0, html: (await report(other)).html });
});

test("a project with errors gets its page, and fails", async () => {
  const root = scratchProject({ ...PLAYER, "src/main.mjs": 'import { play } from "./audio.mjs";\nthrow play();' });
  const { status, stderr, overview } = await report(root);
  expect([status, stderr]).toEqual([1, expect.stringContaining("absent-throw")]);
  expect(overview.faults).toMatchObject([{ code: "absent-throw", devices: ["bare"] }]);
});

test("a file of the user's is never replaced", async () => {
  const root = scratchProject(PLAYER);
  for (const out of ["src/main.mjs", "src"]) expect((await annocracy(root, "report", "--out", out)).status).toBe(2);
  expect(read(root, "src/main.mjs")).toBe(PLAYER["src/main.mjs"]);
});
