const assert = require("node:assert");
const { execFile } = require("node:child_process");
const { createRequire } = require("node:module");
const path = require("node:path");
const { scratch } = require("./scratch");

// TEST_BABEL names a project that has another version of Babel and its presets installed.
const host = process.env.TEST_BABEL ? createRequire(path.join(process.env.TEST_BABEL, "package.json")) : require;
const babel = host("@babel/core");

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/;
const JSX_RUNTIME = `globalThis.h = (tag, props, ...children) => {
  if (typeof tag === "function") return tag({ ...props, children });
  const shown = children.flat().filter((child) => child !== null && child !== undefined && typeof child !== "boolean");
  return \`<\${[tag, ...Object.keys(props ?? {})].join(" ")}>\${shown.join("")}</\${tag}>\`;
};`;

const isSource = (name) => SOURCE.test(name) && !/\.d\.ts$|^annocracy\.config|node_modules\//.test(name);

function baseOptions(root, name) {
  return {
    cwd: root,
    filename: path.join(root, name),
    configFile: false,
    babelrc: false,
    highlightCode: false,
    sourceType: name.endsWith(".cjs") ? "script" : "module",
    parserOpts: {
      plugins: [...(/\.[cm]?tsx?$/.test(name) ? ["typescript"] : []), ...(name.endsWith("x") ? ["jsx"] : [])],
    },
  };
}

function languagePresets(name) {
  return [
    ...(/\.[cm]?tsx?$/.test(name)
      ? [[host.resolve("@babel/preset-typescript"), { onlyRemoveTypeImports: false }]]
      : []),
    ...(name.endsWith("x")
      ? [[host.resolve("@babel/preset-react"), { runtime: "classic", pragma: "h", pure: false, development: false }]]
      : []),
  ];
}

/** One file through the preset alone, so that it stays in its own language. */
function transform(root, name, options, babelOptions = {}) {
  const presets = [[require.resolve("annocracy/preset"), options]];
  return babel.transformFileSync(path.join(root, name), { ...baseOptions(root, name), presets, ...babelOptions });
}

/** One file through the preset, and TypeScript's and React's, to plain JavaScript. */
function transformToJs(root, name, options, babelOptions = {}) {
  const presets = [[require.resolve("annocracy/preset"), options], ...languagePresets(name)];
  return transform(root, name, options, { presets, ...babelOptions });
}

function freeNames(ast) {
  let names;
  babel.traverse(ast, { Program: (program) => void ((names = Object.keys(program.scope.globals)), program.stop()) });
  return names;
}

/** Fails on a node that stands in the tree twice, or a name that is unbound now and was not in the sources. */
function assertSoundTree({ ast, code }, root, name, files) {
  const seen = new Set();
  babel.types.traverseFast(ast, (node) => {
    assert.ok(!seen.has(node), `${name}: a ${node.type} stands in the tree twice`);
    seen.add(node);
  });
  const parse = (file, text) => {
    const options = baseOptions(root, file);
    const decorators = /[(,]\s*@\w/.test(text) ? ["decorators-legacy"] : ["decorators", "decoratorAutoAccessors"];
    return babel.parseSync(text, {
      ...options,
      parserOpts: { plugins: [...options.parserOpts.plugins, ...decorators] },
    });
  };
  const unbound = freeNames(parse(name, code)).filter(
    (free) => !(free in globalThis) && !["h", "arguments"].includes(free),
  );
  if (unbound.length === 0) return;
  const sources = Object.keys(files).filter(isSource);
  const before = new Set(sources.flatMap((file) => freeNames(parse(file, files[file]))));
  assert.deepStrictEqual(
    unbound.filter((free) => !before.has(free)),
    [],
    `${name}: names lost their binding`,
  );
}

/** Builds every source of a project, in the order given, into a new folder that Node can run. */
function buildProject(root, files, options) {
  const built = { "package.json": '{ "type": "module" }', "jsx.cjs": JSX_RUNTIME };
  const warnings = [];
  for (const [name, text] of Object.entries(files)) {
    if (!isSource(name)) {
      built[name] = text;
      continue;
    }
    const result = transformToJs(root, name, options, { ast: true });
    assertSoundTree(result, root, name, files);
    warnings.push(...result.metadata.annocracy.warnings);
    built[name.replace(/\.([cm]?)[jt]sx?$/, ".$1js")] = result.code;
  }
  return { folder: scratch(built), built, warnings };
}

// Reading extra certificates, where a machine has some, takes most of the time that a short program runs.
const RUN_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** What the entry prints in a real Node; a crash adds a last line that names the error. */
function runNode(folder, entry) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      ["-r", "./jsx.cjs", entry],
      { cwd: folder, env: RUN_ENV, timeout: 60_000 },
      (error, stdout, stderr) => {
        resolve(error ? `${stdout}crashed: ${/^\w*Error.*/m.exec(stderr)?.[0] ?? error.message}` : stdout.trimEnd());
      },
    );
  });
}

module.exports = {
  assertSoundTree,
  babel,
  buildProject,
  host,
  isSource,
  JSX_RUNTIME,
  runNode,
  transform,
  transformToJs,
};
