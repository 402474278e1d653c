const fs = require("node:fs");
const path = require("node:path");
const { babel, transform } = require("../support/build");
const { CONFIG, removeScratch, scratchProject, writeFiles } = require("../support/scratch");

beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterAll(removeScratch);

const TAGGED = '/** @Existence("mp3") */ export function play() {}';
const PLAIN = TAGGED.replace("@Existence", "-Existence");
const MAIN = 'import { play } from "./barrel"; play(); done();';
const FILES = { "main.js": MAIN, "barrel.js": 'export * from "./audio";', "audio.js": TAGGED };
const PLAYER = 'export class Player { /** @Existence("mp3") */ boost() {} }';
const KICK = "export const kick = (x) => { x.boost(); };";

const build = (root, name = "main.js", device = "bare") => transform(root, name, { device });
const callsPlay = (root) => build(root).code.includes("play()");

function buildText(root, name, code) {
  const presets = [[require.resolve("annocracy/preset"), { device: "bare" }]];
  return babel.transformSync(code, { cwd: root, filename: name && path.join(root, name), configFile: false, presets })
    .code;
}

// A large project is not looked at again for every file, so each case runs on both sides of that line.
describe.each([0, 300])("among %i other files", (count) => {
  const others = Object.fromEntries(Array.from({ length: count }, (_, i) => [`other/${i}.js`, `export default ${i};`]));
  const project = (files) => scratchProject({ ...others, ...files });

  test("an annotation that goes and comes back, at the same file size, is seen at once", () => {
    const root = project(FILES);
    const seen = [TAGGED, PLAIN, TAGGED].map((audio) => callsPlay(writeFiles(root, { "audio.js": audio })));
    expect(seen).toEqual([false, true, false]);
  });

  test("a file that appears, is shadowed, or is deleted is seen", () => {
    const root = project({ "main.js": MAIN });
    expect(callsPlay(root)).toBe(true);
    expect(callsPlay(writeFiles(root, { "barrel/index.js": TAGGED }))).toBe(false);
    expect(callsPlay(writeFiles(root, { "barrel.js": PLAIN }))).toBe(true);
    fs.rmSync(path.join(root, "barrel.js"));
    expect(callsPlay(root)).toBe(false);
  });

  test("a new annotated file that nothing imports is seen", () => {
    const root = project({ "main.js": KICK });
    expect(build(root).code).not.toContain("?.");
    expect(build(writeFiles(root, { "new/deep/player.js": PLAYER })).code).toContain("?.");
  });

  test("a changed tsconfig or rule is seen", () => {
    const paths = (target) => ({
      "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { sound: [target] } } }),
    });
    const root = project({
      "main.js": MAIN.replace("./barrel", "sound"),
      "a.js": TAGGED,
      "b.js": PLAIN,
      ...paths("./b.js"),
    });
    expect(callsPlay(root)).toBe(true);
    expect(callsPlay(writeFiles(root, paths("./a.js")))).toBe(false);
    const config = JSON.stringify({ ...CONFIG, rules: { mp3: "screen.width > 0" } });
    expect(callsPlay(writeFiles(root, { "annocracy.config.json": config }))).toBe(true);
  });

  test("an import that changed is seen by a file that comes for the first time", () => {
    const root = project({ ...FILES, "second.js": MAIN.replace("barrel", "audio") });
    expect(callsPlay(root)).toBe(false);
    expect(build(writeFiles(root, { "audio.js": PLAIN }), "second.js").code).toContain("play()");
  });

  test("right after a whole build, an untouched file sees a new annotation, and a new file the new config", () => {
    const root = project({ ...FILES, "audio.js": PLAIN });
    const buildOthers = () => Object.keys(others).forEach((name) => build(root, name));
    expect(callsPlay(root)).toBe(true);
    buildOthers();
    expect(callsPlay(writeFiles(root, { "audio.js": TAGGED }))).toBe(false);
    buildOthers();
    const config = JSON.stringify({ ...CONFIG, rules: { mp3: "screen.width > 0" } });
    writeFiles(root, { "annocracy.config.json": config, "second.js": MAIN });
    expect(build(root, "second.js").code).toContain("play()");
  });
});

test("a broken file fails only the files that need it, until it is mended", () => {
  const root = scratchProject({ ...FILES, "audio.js": `${TAGGED} oops(`, "apart.js": "thing.play();" });
  expect(build(root, "apart.js").code).toBe("thing.play();");
  expect(() => build(root)).toThrow(/main\.js:1:10: error broken-dependency[^]*audio\.js:1:/);
  expect(callsPlay(writeFiles(root, { "audio.js": TAGGED }))).toBe(false);
});

test("a file in a syntax that we lack does no harm where no annotation is behind it", () => {
  const main =
    'import { Odd } from "./odd.js"; /** @Existence("mp3") */ class A { m() {} } class B extends Odd { /** @Existence("mp3") */ n() {} } new B().n();';
  expect(build(scratchProject({ "main.js": main, "odd.js": "export const Odd = x |> f(%);" })).code).not.toContain(
    "n()",
  );
});

describe("the file at hand is taken as Babel gives it", () => {
  test("off the disk, or without a name", () => {
    const root = scratchProject(FILES);
    expect(buildText(root, "virtual/../unsaved.js", MAIN)).toBe("done();");
    expect(buildText(root, undefined, MAIN)).toBe("done();");
  });

  test("as a tree without text", () => {
    const root = scratchProject(FILES);
    const options = {
      cwd: root,
      configFile: false,
      presets: [[require.resolve("annocracy/preset"), { device: "bare" }]],
    };
    expect(babel.transformFromAstSync(babel.parseSync(MAIN, { configFile: false }), undefined, options).code).toBe(
      "done();",
    );
  });

  test("also where its imports lead back to it, and without changing what other files see", () => {
    const audio = (tag) => `import { label } from "./label.js"; ${tag} export const level = 1; show(label());`;
    const label = 'import { level } from "./audio.js"; export const label = () => level;';
    const root = scratchProject({ "audio.js": audio(""), "label.js": label });
    expect(buildText(root, "audio.js", audio('/** @Existence("mp3") */'))).toBe("");
    expect(build(root, "label.js").code).toContain("export const label");
  });

  test("and what it alone brings in does not reach later files", () => {
    const root = scratchProject({ "main.js": KICK, "dist/player.js": PLAYER });
    expect(buildText(root, "dist/user.js", `import "./player.js"; ${KICK}`)).toContain("?.");
    expect(build(root).code).not.toContain("?.");
  });
});

test("results do not depend on order, other devices, other projects or the project's path", () => {
  const files = {
    ...FILES,
    "label.js":
      'import { total } from "./total.js"; import { play } from "./barrel"; export const label = () => play() + total();',
    "total.js": 'import { label } from "./label.js"; export const total = () => label();',
    "player.js": PLAYER,
    "kick.js": KICK,
  };
  const names = Object.keys(files);
  const inOrder = scratchProject(files);
  const expected = Object.fromEntries(names.map((name) => [name, build(inOrder, name).code]));
  const [reversed, rival] = [scratchProject(files), scratchProject({ ...files, "audio.js": PLAIN })];
  for (const name of names.toReversed()) {
    build(reversed, name, "full");
    build(rival, name);
    expect(build(reversed, name).code).toBe(expected[name]);
  }
  expect(expected["total.js"]).toBe("");
});

describe("a result names the files that could change it", () => {
  const dependenciesOf = (files) => {
    const root = scratchProject(files);
    const { metadata, externalDependencies } = build(root);
    expect([...externalDependencies].sort()).toEqual(metadata.annocracy.dependencies.toSorted());
    return metadata.annocracy.dependencies.map((file) => path.relative(root, file));
  };

  test("the config and all imports, annotated or not, and nothing unrelated", () => {
    const listed = dependenciesOf({ ...FILES, "audio.js": PLAIN, "unrelated.js": "" });
    expect(listed).toEqual(expect.arrayContaining(["annocracy.config.json", "barrel.js", "audio.js"]));
    expect(listed).not.toContain("unrelated.js");
  });

  test("every source, where a receiver may be anything", () => {
    expect(dependenciesOf({ "main.js": KICK, "unrelated.js": "" })).toContain("unrelated.js");
  });

  test("in a large project, Babel's list is whole for a host that may read it, and else has the annotated files", () => {
    const others = Array.from({ length: 300 }, (_, index) => [`other/${index}.js`, ""]);
    const root = scratchProject({ ...Object.fromEntries(others), "main.js": KICK, "player.js": PLAYER });
    const [far, annotated] = ["other/7.js", "player.js"].map((name) => path.join(root, name));
    const { metadata, externalDependencies } = build(root);
    expect(metadata.annocracy.dependencies).toContain(far);
    expect([externalDependencies.has(annotated), externalDependencies.has(far)]).toEqual([true, false]);
    const caller = { name: "some-bundler" };
    expect(transform(root, "main.js", { device: "bare" }, { caller }).externalDependencies).toContain(far);
  });

  test("the files that would mend an unresolved import", () => {
    expect(dependenciesOf({ "main.js": MAIN })).toEqual(
      expect.arrayContaining(["barrel.ts", path.join("barrel", "index.js")]),
    );
  });
});
