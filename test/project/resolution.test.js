const fs = require("node:fs");
const path = require("node:path");
const { transform } = require("../support/build");
const { CONFIG, removeScratch, scratchProject } = require("../support/scratch");

beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterAll(removeScratch);

const AUDIO = '/** @Existence("mp3") */ export function play() {}';
const caller = (specifier) => `import { play } from "${specifier}"; play(); done();`;
const configWith = (extra) => ({ "annocracy.config.json": JSON.stringify({ ...CONFIG, ...extra }) });
const build = (root, name = "main.js", options = {}) => transform(root, name, { device: "bare", ...options });

test.each([
  ["no extension", "./audio", { "audio.tsx": AUDIO }],
  [".js for .ts", "./audio.js", { "audio.ts": AUDIO }],
  [".mjs for .mts", "./audio.mjs", { "audio.mts": AUDIO }],
  ["a folder's index", "./audio", { "audio/index.js": AUDIO }],
  ["a name with a dot", "./audio.service", { "audio.service.ts": AUDIO }],
  ["a path with odd characters", "./a [b] (c)/é", { "a [b] (c)/é.js": AUDIO }],
  ["build output, which no scan lists", "./dist/audio.js", { "dist/audio.js": AUDIO }],
  [
    "tsconfig paths, through extends",
    "@app/audio",
    {
      "src/audio.ts": AUDIO,
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": '{ "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }',
    },
  ],
  [
    "jsconfig's baseUrl",
    "audio",
    { "src/audio.js": AUDIO, "jsconfig.json": '{ "compilerOptions": { "baseUrl": "src" } }' },
  ],
  ["package imports", "#audio", { "lib/audio.js": AUDIO, "package.json": '{ "imports": { "#*": "./lib/*.js" } }' }],
  [
    "the package's own exports",
    "app/audio",
    {
      "lib/audio.js": AUDIO,
      "package.json": '{ "name": "app", "exports": { "./audio": { "import": "./lib/audio.js" } } }',
    },
  ],
  ["the config's alias", "~/audio", { "src/audio.js": AUDIO, ...configWith({ alias: { "~": "./src" } }) }],
  ["a relative path beside a broken tsconfig", "./audio", { "audio.js": AUDIO, "tsconfig.json": "{ broken" }],
])("absence follows %s", (_, specifier, files) => {
  const { code, metadata } = build(scratchProject({ "main.js": caller(specifier), ...files }));
  expect(code).toBe("done();");
  expect(metadata.annocracy.warnings).toEqual([]);
});

test("absence follows the config's resolve hook", () => {
  const root = scratchProject({ "main.js": caller("sound!"), "audio.js": AUDIO });
  const resolve = (specifier) => (specifier === "sound!" ? path.join(root, "audio.js") : undefined);
  expect(build(root, "main.js", { config: { ...CONFIG, resolve } }).code).toBe("done();");
});

test("absence follows a workspace link out of the config's folder", () => {
  const root = scratchProject({
    "app/annocracy.config.json": JSON.stringify(CONFIG),
    "app/main.js": caller("sound"),
    "packages/sound/package.json": '{ "name": "sound", "exports": "./src/index.ts" }',
    "packages/sound/src/index.ts": 'export * from "./audio";',
    "packages/sound/src/audio.ts": AUDIO,
  });
  fs.mkdirSync(path.join(root, "node_modules"));
  fs.symlinkSync(path.join(root, "packages/sound"), path.join(root, "node_modules/sound"), "junction");
  expect(build(path.join(root, "app")).code).toBe("done();");
});

test("a project reached through a link is the same project", () => {
  const root = scratchProject({ "main.js": caller("./audio.js"), "audio.js": AUDIO });
  const link = path.join(scratchProject({}), "link");
  fs.symlinkSync(root, link, "junction");
  expect(build(link).code).toBe("done();");
});

describe("an installed package", () => {
  const files = { "main.js": caller("sound"), "node_modules/sound/index.js": AUDIO };

  test("is left alone, and so are its users", () => {
    const root = scratchProject(files);
    expect(build(root).code).toContain("play();");
    expect(build(root, "node_modules/sound/index.js").code).toContain("function play");
  });

  test("is built when include names it", () => {
    const root = scratchProject({ ...files, ...configWith({ include: ["*.js", "node_modules/sound"] }) });
    expect(build(root).code).toBe("done();");
    expect(build(root, "node_modules/sound/index.js").code).toBe("");
  });
});

test("an unresolved tsconfig alias is a warning that gives the place", () => {
  const root = scratchProject({
    "main.js": caller("@app/audio"),
    "tsconfig.json": '{ "compilerOptions": { "paths": { "@app/*": ["./src/*"] } } }',
  });
  expect(build(root).metadata.annocracy.warnings).toMatchObject([
    { code: "unresolved-import", place: { line: 1, column: 22 } },
  ]);
});

describe("which files can make an unknown receiver's call uncertain", () => {
  const player = 'export class Player { /** @Existence("mp3") */ boost() {} }';
  const isGuarded = (files) =>
    build(scratchProject({ "main.js": "export const kick = (x) => { x.boost(); };", ...files })).code.includes("?.");

  test.each([
    [true, "any source", { "src/deep/player.ts": player }],
    [true, "a source folder named like build output", { "src/build/player.js": player }],
    [true, "one that include names", { "lib/player.js": player, ...configWith({ include: ["lib/**/*.js"] }) }],
    [true, "one that git ignores no longer", { "player.js": player, ".gitignore": "*.js\n!player.js" }],
    [false, "build output", { "dist/player.js": player }],
    [false, "annocracy's own output", { "www/player.js": player, "www/.annocracy-output": "" }],
    [false, "one that git ignores", { "src/tmp/player.js": player, "src/.gitignore": "tmp/" }],
    [false, "one that exclude names", { "old/player.js": player, ...configWith({ exclude: ["old"] }) }],
    [false, "one that include leaves out", { "old/player.js": player, ...configWith({ include: ["main.js"] }) }],
  ])("%s for %s", (expected, _, files) => expect(isGuarded(files)).toBe(expected));
});
