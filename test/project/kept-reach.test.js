// After an edit that changes no fact, the reach of the annotations is taken over. It must be what a search would find.
const path = require("node:path");
const generate = require("@babel/generator").default;
const { loadEngine } = require("annocracy/rules");
const { FileCompiler } = require("../../dist/presets/compile");
const { Pack } = require("../../dist/project/cache/pack");
const { ReachIndex } = require("../../dist/project/link/reach");
const { Project } = require("../../dist/project/project");
const { readEngine } = require("../../dist/rules/load");
const { isSource } = require("../support/build");
const { devicesOf, filesOf, fixtureFiles, readFixtures } = require("../support/fixtures");
const { applyEdit, removeScratch, scratch, scratchProject } = require("../support/scratch");

const takeOver = jest.spyOn(ReachIndex.prototype, "takeOver");

afterEach(removeScratch);

function resultsOf(project, root, files, device) {
  project.refresh();
  const results = Object.entries(files).map(([name, text]) => {
    const view = project.view(path.join(root, name), text);
    const { ast, diagnostics } = new FileCompiler(view, {}).compile(project.engine.build(device));
    return [name, view.isUntouched, ast && generate(ast).code, diagnostics.map(({ message }) => message)];
  });
  return [project.snapshot.reach.memberWords(), ...results];
}

test("the fixtures of several files build alike with a reach that is taken over", () => {
  const fixtures = fixtureFiles().flatMap((file) => readFixtures(file));
  let tried = 0;
  takeOver.mockClear();
  for (const fixture of fixtures) {
    const sources = Object.fromEntries(Object.entries(filesOf(fixture)).filter(([name]) => isSource(name)));
    if (Object.keys(sources).length < 2 || fixture.sections.has("options")) continue;
    const root = scratchProject(filesOf(fixture));
    const project = Project.of(loadEngine({ cwd: root }));
    const [device] = devicesOf(fixture.sections);
    const searched = resultsOf(project, root, sources, device);
    const asked = Object.entries(sources).filter(([name]) => project.modules.at(path.join(root, name))?.isAsked);
    const edits = Object.fromEntries(asked.map(([name, text]) => [name, `${text}\n`]));
    applyEdit(root, edits);
    expect(resultsOf(project, root, { ...sources, ...edits }, device)).toEqual(searched);
    tried++;
  }
  expect(takeOver.mock.calls.length).toBeGreaterThan(tried / 2);
});

test.each([
  ["a body", "export const chime = () => { play(); console.log(1); };", true],
  ["what a function gives", "export const chime = () => play();", false],
  ["an import", 'import "./main.js";\nexport const chime = () => { play(); console.log(0); };', false],
])("an edit of %s", (_, edited, isTakenOver) => {
  const [head, first] = [
    'import { play } from "./audio.js";\n',
    "export const chime = () => { play(); console.log(0); };",
  ];
  const audio = '/** @Existence("mp3") */\nexport function play() {}';
  const root = scratchProject({ "audio.js": audio, "chime.js": head + first, "main.js": 'import "./chime.js";' });
  const project = Project.of(loadEngine({ cwd: root }));
  void project.snapshot;
  applyEdit(root, { "chime.js": head + edited });
  project.refresh();
  takeOver.mockClear();
  void project.snapshot;
  expect(takeOver).toHaveBeenCalledTimes(isTakenOver ? 1 : 0);
});

test.each([
  ["reads a member", "x.track.stop();", true],
  ["writes a member that was a fact", "x.track = x;", false],
])("in a new process, after an edit of a file that nothing has asked about and that %s", (_, edited, isTakenOver) => {
  const files = {
    "facts.js":
      'import { rule } from "annocracy";\nconst facts = { track: rule("mp3") };\nexport const name = !facts.track;',
    "other.js": "export function touch(x) { x.track.play(); }",
  };
  const root = scratchProject(files);
  const linked = (cache) => {
    process.env.ANNOCRACY_CACHE = cache;
    takeOver.mockClear();
    const words = Project.of(readEngine(root).engine).snapshot.reach.memberWords();
    Pack.saveAll();
    delete process.env.ANNOCRACY_CACHE;
    return words;
  };
  const cache = scratch();
  linked(cache);
  applyEdit(root, { "other.js": `export function touch(x) { ${edited} }` });
  const words = linked(cache);
  expect(takeOver).toHaveBeenCalledTimes(isTakenOver ? 1 : 0);
  expect(words.has("name")).toBe(isTakenOver);
  expect(words).toEqual(linked("off"));
});
