const path = require("node:path");
const { pathToFileURL } = require("node:url");
const fc = require("fast-check");
const { buildProject, runNode } = require("../support/build");
const { removeScratch, scratch } = require("../support/scratch");
const { CONFIG, generateProject } = require("./generate");

const RUNS = Number(process.env.PROJECT_RUNS ?? 40);
const SEED = Number(process.env.PROJECT_SEED ?? 1);

afterAll(removeScratch);

/** Runs several builds in one Node, and gives what each logged, or how it crashed. */
async function runAll(folders) {
  const entries = folders.map((folder) => pathToFileURL(path.join(folder, "main.js")).href);
  const runner = `const results = [];
    for (const entry of ${JSON.stringify(entries)}) {
      const logged = [];
      globalThis.log = (value) => logged.push(value);
      results.push(await import(entry).then(() => ({ logged }), (error) => ({ crash: String(error) })));
    }
    console.log(JSON.stringify(results));`;
  return JSON.parse(await runNode(scratch({ "run.mjs": runner, "jsx.cjs": "" }), "run.mjs"));
}

function buildOrRefuse(root, files, device) {
  try {
    return buildProject(root, files, { device, missedInlines: "ignore" }).folder;
  } catch (error) {
    if (error.name !== "AnnocracyError" || device === "abc") throw error;
    expect(
      error.diagnostics.map(({ code }) => code).filter((code) => !/^(absent-|unresolved-call)/.test(code)),
    ).toEqual([]);
    return undefined;
  }
}

test("a generated project is refused or runs, and with every rule true it does what the plain one does", async () => {
  jest.spyOn(console, "warn").mockImplementation(() => {});
  const tally = { built: 0, refused: 0, differing: 0 };
  const property = fc.asyncProperty(fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()))), async (draws) => {
    const { annotated, plain } = generateProject((limit) => draws.next().value % limit);
    const root = scratch({ ...annotated, "annocracy.config.json": JSON.stringify(CONFIG) });
    const builds = Object.keys(CONFIG.devices).map((device) => buildOrRefuse(root, annotated, device));
    const reference = scratch({ ...plain, "package.json": '{ "type": "module" }' });
    const [expected, allTrue, ...others] = await runAll([reference, ...builds.filter(Boolean)]);
    const crashes = [expected, ...others].flatMap(({ crash }) => crash ?? []);
    if (crashes.length > 0) throw new Error(`${crashes}\n${Object.entries(annotated).flat().join("\n")}`);
    expect(allTrue).toEqual(expected);
    tally.built += others.length;
    tally.refused += builds.length - 1 - others.length;
    tally.differing += others.filter(({ logged }) => String(logged) !== String(expected.logged)).length;
    removeScratch();
  });
  await fc.assert(property, { seed: SEED, numRuns: RUNS });
  // The property would hold for a tool that refused everything, or for annotations that did nothing.
  expect(tally.built).toBeGreaterThan(tally.refused);
  expect(tally.differing).toBeGreaterThan(tally.built / 4);
}, 3_600_000);
