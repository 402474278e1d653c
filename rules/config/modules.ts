import fs from "node:fs";
import nodeModule from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import vm from "node:vm";
import { fail } from "../../diagnostics";
import { decodeText } from "../files/decode";
import type { Inputs } from "../files/inputs";
import { parseJson } from "../files/json";
import { failAt, TextFile } from "../files/text-file";
import { LIMITS } from "../limits";
import { isRecord } from "../records";
import { OWN_FOLDER, runUserCode } from "../user-code";

/* eslint-disable @typescript-eslint/no-require-imports -- this file is a module loader */

/**
 * What a JavaScript config exports. Node can neither forget an ES module nor say what one loaded, so the config and
 * its local modules are run here, afresh each time, and `inputs` learns of each. Installed packages are left to Node.
 */
export function evaluateConfig(source: TextFile, inputs: Inputs): unknown {
  const { place } = source.at(0);
  const exported = runUserCode("the config", place, () => new Loader(inputs).run(source));
  const config = isRecord(exported) && exported.__esModule ? exported.default : exported;
  if (types.isPromise(config) || typeof config === "function" || config === undefined) {
    if (types.isPromise(config)) config.catch(() => {});
    const fix = "Write `export default { … }` or `module.exports = { … }`. Babel cannot wait for a promise.";
    fail({ code: "invalid-config", message: "the config does not export an object", fix }, place);
  }
  return config;
}

const ENDINGS = ["", ".js", ".json", ".cjs", ".mjs", ".ts", "/index.js", "/index.json", "/index.ts"];
const READERS = ["readFileSync", "readdirSync", "existsSync"] as const;

class Loader {
  private readonly modules = new Map<string, { exports: unknown }>();

  constructor(private readonly inputs: Inputs) {}

  run(source: TextFile): unknown {
    const { file } = source;
    const module = { exports: {} as unknown };
    this.modules.set(file, module);
    if (file.endsWith(".json")) return (module.exports = structuredClone(parseJson(source).value));
    const [exports, load] = [module.exports, this.requireFrom(file)];
    const scope = { exports, require: load, module, __filename: file, __dirname: path.dirname(file) };
    if (runAsScript(source, scope)) return module.exports;

    const { toCommonJs, IMPORT, META } = require("./esm") as typeof import("./esm");
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: scope.__dirname };
    const code = reportingSyntax(source, () => toCommonJs(source.text, file));
    // In a block, the module's own `const require` or `const __dirname` does not clash with ours.
    compile(`"use strict";{${code}\n}`, file, { ...scope, [IMPORT]: load, [META]: meta })();
    return module.exports;
  }

  private requireFrom(importer: string | URL): NodeJS.Require {
    const file = String(importer).startsWith("file:") ? fileURLToPath(importer) : String(importer);
    const native = nodeModule.createRequire(file);
    const load = (specifier: string): unknown => {
      if (specifier === "annocracy/rules") return require("..");
      if (nodeModule.isBuiltin(specifier)) return this.observed(specifier.replace(/^node:/, "")) ?? native(specifier);
      const target = fs.realpathSync(this.findLocal(specifier, file) ?? resolvePackage(specifier, file, native));
      const isInstalled = /[\\/]node_modules[\\/]/.test(target) && !specifier.startsWith(".");
      if (!isInstalled && !target.startsWith(OWN_FOLDER) && !target.endsWith(".node")) return this.load(target);
      // Node keeps it for the life of the process, but an upgrade must change the fingerprint.
      this.inputs.read(target);
      return native(target);
    };
    return Object.assign(load, native) as NodeJS.Require;
  }

  private load(file: string): unknown {
    const known = this.modules.get(file);
    if (known) return known.exports;
    const limit = file.endsWith(".json") ? LIMITS.dataBytes : LIMITS.configBytes;
    return this.run(new TextFile(file, decodeText(this.inputs.read(file, limit), file).text));
  }

  /** Node remembers what a specifier meant, and a file that appears later must be noticed. */
  private findLocal(specifier: string, importer: string): string | undefined {
    if (specifier.startsWith("file:")) return fileURLToPath(specifier);
    if (!specifier.startsWith(".") && !path.isAbsolute(specifier)) return undefined;
    const base = path.resolve(path.dirname(importer), specifier);
    return ENDINGS.map((ending) => path.normalize(base + ending)).find(
      (file) => !fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() && this.inputs.watch(file),
    );
  }

  /** The two built-in modules through which a config may read more files. */
  private observed(name: string): object | undefined {
    if (name === "module") return { ...nodeModule, createRequire: (from: string | URL) => this.requireFrom(from) };
    if (name !== "fs") return undefined;
    const readers = READERS.map((reader) => {
      const read = (file: unknown, ...rest: unknown[]): unknown => {
        // What a `resolve` hook probes later must not lengthen every check for changes.
        if (!this.inputs.loading) return Reflect.apply(fs[reader], fs, [file, ...rest]);
        if (typeof file === "string") this.inputs.watch(path.resolve(file));
        else if (isRecord(file) && file.protocol === "file:") this.inputs.watch(fileURLToPath(String(file)));
        const result: unknown = Reflect.apply(fs[reader], fs, [file, ...rest]);
        this.inputs.note(result instanceof Uint8Array ? result : String(result));
        return result;
      };
      return [reader, read] as const;
    });
    return { ...fs, ...Object.fromEntries(readers) };
  }
}

/** As `require` finds it or, for a package that only offers itself to `import`, as that would. */
function resolvePackage(specifier: string, importer: string, native: NodeJS.Require): string {
  try {
    return native.resolve(specifier);
  } catch (error) {
    const { ResolverFactory } = require("oxc-resolver") as typeof import("oxc-resolver");
    const found = new ResolverFactory({ conditionNames: ["node", "import"] }).sync(path.dirname(importer), specifier);
    if (found.path === undefined) throw error;
    return found.path;
  }
}

function compile(code: string, filename: string, scope: Record<string, unknown>): () => void {
  const body = vm.compileFunction(code, Object.keys(scope), { filename });
  return () => void body.apply(scope.exports, Object.values(scope));
}

/** False if the text is not CommonJS. */
function runAsScript({ file, text }: TextFile, scope: Record<string, unknown>): boolean {
  if (/\.(mjs|[cm]?ts)$/.test(file)) return false;
  let run: () => void;
  try {
    run = compile(text, file, scope);
  } catch (error) {
    if (file.endsWith(".cjs")) throw error;
    return false;
  }
  run();
  return true;
}

function reportingSyntax(source: TextFile, translate: () => string): string {
  try {
    return translate();
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    const reason = message.replace(/^Error transforming .*?: | \(\d+:\d+\)$/g, "");
    return failAt({ code: "invalid-config", message: `syntax error: ${reason}`, fix: "Correct it." }, source.at(pos));
  }
}
