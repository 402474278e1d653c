// The preset and the three plugins beside Babel's own. The Babel 8 step runs this too.
const path = require("node:path");
const vm = require("node:vm");
const acorn = require("acorn");
const { babel, host } = require("../support/build");
const { removeScratch, scratchProject } = require("../support/scratch");

const FILES = {
  "sound.ts": `
    /** @Existence("mp3") */
    export const decode = (name: string): string => \`decoded \${name}\`;
    /** @Inline */
    export function twice(value: number): number { return value * 2; }`,
  "main.tsx": `
    import { Existence, Implementation, ImplementationOwner, Inline, rule } from "annocracy";
    import { decode, twice } from "./sound";

    const h = (tag: string, _: unknown, ...children: unknown[]) => \`<\${tag}>\${children.join("")}\`;
    function logged(target: unknown, context: any): void { console.log("decorated", context.name ?? context); }
    enum Kind { /** @Existence("mp3") */ Mp3, Midi }

    class Player {
      @Existence("mp3") @logged play(): void { console.log(decode("song")); }
      @logged @Implementation("legacy", "stopOld") stop(): string { return "stopped"; }
      @ImplementationOwner stopOld(): string { return "stopped slowly"; }
      @Inline private half(value: number): number { return value / 2; }
      size(value: number): number { return this.half(value) + twice(value); }
    }

    const player = new Player();
    player.play();
    console.log(player.stop(), player.size(4), Kind.Midi, rule("wide") ? "wide" : "narrow");
    console.log(<p>a{/* @Existence("mp3") */}<b /></p>);`,
};

const PRINTS = {
  bare: ["decorated stop", "stopped slowly 10 1 narrow", "<p>a"],
  full: ["decorated play", "decorated stop", "decoded song", "stopped 10 1 wide", "<p>a<b>"],
};

const OTHERS = {
  env: [host.resolve("@babel/preset-env"), { targets: "ie 11", modules: "commonjs" }],
  typescript: [host.resolve("@babel/preset-typescript"), { jsxPragma: "h", onlyRemoveTypeImports: false }],
  react: [host.resolve("@babel/preset-react"), { runtime: "classic", pragma: "h", development: false }],
};
const decorators = (version) => [host.resolve("@babel/plugin-proposal-decorators"), { version }];
const plugin = (name, device) => [require.resolve(`annocracy/plugins/${name}`), { device }];

const ordersOf = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => ordersOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

let root;
beforeAll(() => void (root = scratchProject(FILES)));
afterAll(removeScratch);

const transform = (name, config) =>
  babel.transformFileSync(path.join(root, name), { cwd: root, configFile: false, babelrc: false, ...config }).code;

function expectEs5Build(device, config) {
  const lines = [];
  const load = (name) => {
    const code = transform(name, config);
    acorn.parse(code, { ecmaVersion: 5 });
    expect(code).not.toMatch(/annocracy|@Existence|@Inline|stopOld|half/);
    const exports = {};
    const console = { log: (...parts) => lines.push(parts.join(" ")) };
    vm.runInNewContext(code, { exports, console, require: (specifier) => load(`${specifier}.ts`) });
    return exports;
  };
  load("main.tsx");
  expect(lines).toEqual(PRINTS[device]);
}

describe.each(["2023-11", "legacy"])("with %s decorators, down to ES5", (version) => {
  // Babel itself needs TypeScript to go before preset-env's classes.
  const orders = ordersOf(["annocracy", "env", "typescript", "react"]).filter(
    (order) => order.indexOf("env") < order.indexOf("typescript"),
  );

  test.each(orders)("presets in the order %s, %s, %s, %s", (...order) => {
    for (const device of ["bare", "full"]) {
      const presets = order.map((name) => OTHERS[name] ?? [require.resolve("annocracy/preset"), { device }]);
      expectEs5Build(device, { presets, plugins: [decorators(version)] });
    }
  });

  test.each([0, 1])("decorators that come from another preset, at place %i", (place) => {
    const presets = [[require.resolve("annocracy/preset"), { device: "bare" }]];
    presets.splice(place, 0, () => ({ plugins: [decorators(version)] }));
    expectEs5Build("bare", { presets: [...Object.values(OTHERS), ...presets] });
  });

  test.each(ordersOf(["implementation", "existence", "inline"]))("the plugins in the order %s, %s, %s", (...order) => {
    for (const device of ["bare", "full"]) {
      const ours = order.map((name) => plugin(name, device));
      const plugins = device === "bare" ? [...ours, decorators(version)] : [decorators(version), ...ours];
      expectEs5Build(device, { presets: Object.values(OTHERS), plugins });
    }
  });
});

describe("with no decorators plugin", () => {
  const parserOpts = { plugins: ["typescript", "jsx"] };

  test("other people's decorators stay as they are", () => {
    const code = transform("main.tsx", {
      parserOpts,
      presets: [[require.resolve("annocracy/preset"), { device: "full" }]],
    });
    expect(code.match(/@\w+/g)).toEqual(["@logged", "@logged"]);
  });

  test.each([
    ["existence", /@Existence|play\(|rule\(/, ["@Implementation(", "@Inline"]],
    ["implementation", /@Implementation|stopOld|"stopped"/, ["@Existence(", "@Inline"]],
    ["inline", /@Inline|half|twice\(/, ["@Existence(", "@Implementation("]],
  ])("the %s plugin alone does its own work and no other", (name, gone, kept) => {
    const code = transform("main.tsx", { parserOpts, plugins: [plugin(name, "bare")] });
    expect(code).not.toMatch(gone);
    for (const text of kept) expect(code).toContain(text);
  });
});

test("devicePresets() gives an entry of `env` for each device", () => {
  const { devicePresets } = require("annocracy/presets");
  const env = devicePresets({ config: path.join(root, "annocracy.config.json") });
  expect(Object.keys(env)).toEqual(["bare", "full"]);
  for (const envName of ["bare", "full"]) {
    expectEs5Build(envName, { env, envName, presets: Object.values(OTHERS), plugins: [decorators("2023-11")] });
  }
});
