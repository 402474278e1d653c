const fs = require("node:fs");
const { createRequire } = require("node:module");
const path = require("node:path");
const vm = require("node:vm");
const generate = require("@babel/generator").default;
const { parse } = require("@babel/parser");
const { inline, tagEverything } = require("./inline");

const installed = (file) => path.join(__dirname, "../../../node_modules", file);
const read = (file) => fs.readFileSync(installed(file), "utf8");

/** What a call gives or throws, as text. */
function outcome(run) {
  const plain = (_, value) =>
    ["bigint", "undefined", "symbol"].includes(typeof value) || value instanceof RegExp ? String(value) : value;
  try {
    return JSON.stringify(run(), plain);
  } catch (error) {
    // The engine quotes the source, in which a variable may have another name now.
    return `${error.name}: ${error.message.replace(/^\S+ (?=is not a function)/, "")}`;
  }
}

/** Real code, and pieces of it cut at arbitrary places, most of which are syntax errors. */
function scripts() {
  const texts = ["lodash/lodash.js", "acorn/dist/acorn.mjs", "marked/lib/marked.esm.js"].map(read);
  const pieces = Array.from({ length: 300 }, (_, index) => texts[index % 3].slice(index * 131, index * 131 + 400));
  return [...texts, ...pieces];
}

/** Every function but the few that read the clock or a random number, on many kinds of argument. */
function exerciseLodash(_) {
  const samples = () => [
    [3, 1, [2, [5]], 1, null],
    { a: 1, b: { c: [2, 3] }, d: "x" },
    [{ a: 2, b: "p" }, { a: 1, b: "q" }, { a: 2 }],
    " Déjà vu, <b>fooBar</b> 🙂 ",
    "a",
    2,
    -1.5,
    (x) => (typeof x === "number" ? x % 2 : x),
    new Map([[1, 2]]),
    undefined,
  ];
  const unsteady =
    /^(now|random|sample|sampleSize|shuffle|debounce|throttle|defer|delay|mixin|noConflict|runInContext|bindAll)$/;
  const names = Object.keys(_).filter((name) => typeof _[name] === "function" && !unsteady.test(name));
  const indexes = samples().map((__, index) => index);
  const use = (value) => (typeof value === "function" ? value(1, [2]) : value);
  return names.flatMap((name) =>
    indexes.flatMap((first) => [
      ...indexes.map((second) => outcome(() => use(_[name](samples()[first], samples()[second])))),
      outcome(() => use(_[name](samples()[first], "a", 1))),
      outcome(() => _.chain(samples()[first])[name](2).map(String).take(3).value()),
    ]),
  );
}

const LIBRARIES = {
  acorn: {
    file: "acorn/dist/acorn.js",
    exercise: (acorn) =>
      scripts().map((text) =>
        outcome(() => acorn.parse(text, { ecmaVersion: "latest", sourceType: "module", locations: true })),
      ),
  },
  marked: {
    file: "marked/lib/marked.umd.js",
    exercise: ({ marked }) =>
      ["acorn", "marked", "terser", "commander", "browserslist", "picomatch", "saxes"].flatMap((name) =>
        [{}, { pedantic: true }, { breaks: true }].map((options) =>
          outcome(() => marked(read(`${name}/README.md`), options)),
        ),
      ),
  },
  lodash: { file: "lodash/lodash.js", exercise: exerciseLodash },
  "@babel/parser": {
    file: "@babel/parser/lib/index.js",
    exercise: (parser) =>
      [...scripts(), read("typescript/lib/lib.es5.d.ts")].map((text) =>
        outcome(() => parser.parse(text, { sourceType: "module", plugins: ["typescript"] })),
      ),
  },
  terser: {
    file: "terser/dist/bundle.min.js",
    exercise: (terser) =>
      scripts().map((text) => outcome(() => terser.minify_sync(text, { module: true, compress: { passes: 2 } }))),
  },
};

function load(code, file) {
  const module = { exports: {} };
  const parameters = ["module", "exports", "require", "__filename", "__dirname"];
  vm.compileFunction(code, parameters).call(
    module.exports,
    module,
    module.exports,
    createRequire(file),
    file,
    path.dirname(file),
  );
  return module.exports;
}

/** Runs a library's workload as it is installed and with every plain function inlined. */
function compare(name) {
  const { file, exercise } = LIBRARIES[name];
  const source = read(file);
  const { code, ...figures } = inline(tagEverything(source));
  const [before, after] = [source, code].map((text) => exercise(load(text, installed(file))).join("\n"));
  const length = (text) => generate(parse(text), { comments: false, compact: true }).code.length;
  return { before, after, growth: length(code) / length(source), ...figures };
}

module.exports = { compare, LIBRARIES };
