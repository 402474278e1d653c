import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { ResolveConfig } from "../../rules/config/types";
import { remember } from "../../rules/lazy";
import type { Engine } from "../../rules/types";
import { isProjectFile, isSourceFile, isTypeScriptFile } from "../../syntax/parse";
import type { Loader } from "../facts";
import type { Addresses } from "./addresses";
import { isAnnotatedPackage } from "./annotated-packages";
import type { ConfigTagger } from "./config-tags";
import { isPath, Locator, SCRIPTS, type Tsconfig, TYPESCRIPT } from "./locator";
import { type Manifest, readPackage, readSwitches } from "./manifests";
import { OtherHosts } from "./rivals";
import type { Watch } from "./scan";
import { realPath, type Selection, toPosix } from "./selection";
import { standInFor } from "./stand-ins";

export type Resolution =
  /** `rivals` are the other files that a host might take, where its settings are not known. */
  | { kind: "module"; file: string; rivals?: string[] }
  /** A package, a built-in or an asset; `file` is where an asset of the project lies. */
  | { kind: "foreign"; file?: string; annotatedPackage?: string }
  /** A file of the project in a language that we do not read. */
  | { kind: "unreadable"; file: string }
  /** A local import that leads nowhere, with the files whose appearance would mend it. */
  | { kind: "unresolved"; candidates: string[]; reason: string };

const FOREIGN: Resolution = { kind: "foreign" };
/** These ask for a file's text or address, or for a wrapper around it, and not for its exports. */
const NOT_CODE = /[?&](raw|url|inline|worker|sharedworker)([&=]|$)/;
const ASSET =
  /\.(css|s[ac]ss|less|styl|pcss|json[5c]?|ya?ml|toml|xml|csv|txt|md|html?|svg|png|jpe?g|gif|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|m4a|ogg|wav|flac|webm|vtt|pdf|wasm|node|glsl|wgsl|vert|frag|graphql|gql)$/i;

/** Finds the file behind an import. It remembers every answer, so a new one is made when files come or go. */
export class ImportResolver {
  /** The `tsconfig.json` and `package.json` files that answers came from. */
  readonly manifests = new Set<string>();
  private readonly answers = new Map<string, Resolution>();
  private readonly inPackages = new Map<string, Resolution>();
  private readonly locator = new Locator();
  private readonly otherHosts: OtherHosts;
  private readonly tsconfigs = new Map<string, Tsconfig>();
  private readonly packages = new Map<string, Manifest>();
  private readonly switches = new Map<string, string[]>();

  constructor(
    private readonly engine: Engine,
    private readonly selection: Selection,
    private readonly tagger: ConfigTagger,
    private readonly watch: Watch,
    private readonly addresses: Addresses,
  ) {
    this.otherHosts = new OtherHosts(engine.resolving, engine.configuredDevices());
  }

  resolve(from: string, specifier: string, by: Loader): Resolution {
    const addressed = this.addresses.resolve(from, specifier, (path) => this.resolve(from, path, by));
    if (addressed) return addressed;
    const asker = this.engine.resolve ? from : path.dirname(from) + isTypeScriptFile(from);
    return remember(this.answers, `${asker}\0${by}\0${specifier}`, () => this.find(from, specifier, by));
  }

  /** Whether the nearest `package.json` says `"type": "module"`. */
  isInModulePackage(file: string): boolean {
    const { moduleType, packageJsonPath } = this.locator.describe(file);
    if (packageJsonPath) this.note(packageJsonPath);
    return moduleType === "module";
  }

  /** Whether the file's tsconfig, or one that it extends, turns an option on. */
  hasCompilerOption(file: string, option: string): boolean {
    return this.tsconfigOf(file).files.some((tsconfig) => {
      this.note(tsconfig);
      return remember(this.switches, tsconfig, () => readSwitches(tsconfig)).includes(option);
    });
  }

  /** The real folder that the start of a pattern names, such as `./pages/` or `@/pages`. */
  folderAt(from: string, written: string): string | undefined {
    const request = this.engine.resolve?.(written, from) ?? this.aliased(written);
    if (!isPath(request)) {
      this.noteOwnManifests(from);
      return this.locator.locateFolder(from, request, this.engine.resolving);
    }
    // Vite reads `/src` from its root.
    const places = [
      path.resolve(path.dirname(from), request),
      ...(request.startsWith("/") ? [path.join(this.engine.root, request)] : []),
    ];
    const folders = request === "/" ? [] : places;
    for (const folder of folders) this.watch(folder);
    const folder = folders.find((one) => fs.existsSync(one));
    return folder && realPath(folder);
  }

  /** The nearest `package.json`. */
  packageOf(file: string): string | undefined {
    return this.locator.describe(file).packageJsonPath;
  }

  private find(from: string, specifier: string, by: Loader): Resolution {
    if (/^annocracy($|\/)/.test(specifier) || specifier.includes("${")) return FOREIGN;
    const hooked = this.engine.resolve?.(specifier, from);
    if (/^[a-z][\w+-]+:/i.test(hooked ?? specifier)) return FOREIGN;
    const [, loaders, name = "", query = ""] = /^([^]*!)?([^?]*)([^]*)$/.exec(hooked ?? specifier)!;
    const request = hooked ? name : this.aliased(name);
    if (request === "" || (isBuiltin(request) && !this.engine.resolving.aliasFields?.length)) return FOREIGN;
    const resolution = this.follow(from, request, by, request !== name || !!hooked);
    const isCode = !loaders && !NOT_CODE.test(query);
    if (isCode && (resolution.kind === "module" || resolution.kind === "unresolved")) return resolution;
    const file = "file" in resolution ? resolution.file : undefined;
    if (file === undefined) return isCode ? resolution : FOREIGN;
    if (this.tagger.rulesOf(file).length > 0) return { kind: "module", file: standInFor(file) };
    return isCode ? resolution : { kind: "foreign", file };
  }

  private follow(from: string, request: string, by: Loader, isRewritten: boolean): Resolution {
    const target = isPath(request) ? path.resolve(path.dirname(from), request) : undefined;
    if (target) this.watch(path.dirname(target));
    const settings = this.settingsFor(from, request);
    const result = this.locator.locate(from, request, by, settings);
    const resolution = result.path ? this.classify(withoutFragment(result.path)) : undefined;
    if (resolution === FOREIGN && !request.startsWith("#")) return this.installed(result.path!);
    if (!target) this.noteOwnManifests(from);
    if (result.path && resolution !== FOREIGN) this.watch(path.dirname(result.path));
    if (resolution && resolution.kind !== "module") return resolution;
    // The `browser` field may put nothing in a file's place.
    if (!resolution && (ASSET.test(request) || result.error?.startsWith("Path is ignored"))) return FOREIGN;
    if (!resolution && !target && !isRewritten && !this.isAlias(from, request)) return FOREIGN;
    const others = this.otherSettings(from, request, resolution?.file, result.packageJsonPath, settings);
    const found = others.flatMap(
      (other) => this.locator.locate(from, request, by, { ...settings, ...other }).path ?? [],
    );
    const candidates = [resolution, ...found.map((file) => this.classify(withoutFragment(file)))];
    const [file, ...rivals] = new Set(candidates.flatMap((one) => (one?.kind === "module" ? one.file : [])));
    for (const rival of found) this.watch(path.dirname(rival));
    if (file) return rivals.length > 0 ? { kind: "module", file, rivals } : { kind: "module", file };
    const asset = this.otherHosts
      .byEnding()
      .flatMap((other) => this.locator.locate(from, request, by, { ...settings, ...other }).path ?? []);
    if (asset[0]) return this.classify(asset[0]);
    return { kind: "unresolved", candidates: target ? candidatesFor(target) : [], reason: result.error ?? "" };
  }

  /** Where the host's are not known, the tsconfig was most likely written to match them. */
  private settingsFor(from: string, request: string): ResolveConfig {
    const { resolving } = this.engine;
    if (isPath(request) && (isSourceFile(request) || ASSET.test(request))) return resolving;
    const { moduleSuffixes, customConditions, files } = this.tsconfigOf(from);
    if (!moduleSuffixes && !customConditions) return resolving;
    for (const file of files) this.note(file);
    return {
      moduleSuffixes: resolving.extensions?.length ? undefined : moduleSuffixes,
      conditions: customConditions && ["module", ...customConditions],
      ...resolving,
    };
  }

  private otherSettings(
    from: string,
    request: string,
    found: string | undefined,
    home: string | undefined,
    { moduleSuffixes }: ResolveConfig,
  ): ResolveConfig[] {
    const { otherHosts } = this;
    const own = isPath(request) && home ? home : this.locator.describe(from).packageJsonPath;
    const manifests = [...new Set([own, home])].flatMap((file) => (file ? [this.packageAt(file)] : []));
    return [
      // The plain file is no rival of one that a stated suffix finds.
      ...otherHosts
        .bySuffix(request, found)
        .map((other) => ({ moduleSuffixes: [...other.moduleSuffixes!, ...(moduleSuffixes ?? [""])] })),
      ...manifests.flatMap((manifest) => otherHosts.byField(manifest)),
      ...(isPath(request) ? [] : manifests.flatMap((manifest) => otherHosts.byCondition(manifest))),
    ];
  }

  /** As the config's aliases have it. */
  aliased(specifier: string): string {
    const { resolving, alias } = this.engine;
    for (const [key, value] of [...Object.entries(resolving.alias ?? {}), ...Object.entries(alias)]) {
      const prefix = key.replace(/\/$/, "");
      if (specifier === prefix || specifier.startsWith(`${prefix}/`))
        return value.replace(/\/$/, "") + specifier.slice(prefix.length);
    }
    return specifier;
  }

  private classify(found: string): Resolution {
    const file = process.platform === "win32" ? realPath(found) : found;
    if (this.selection.isInstalled(file))
      return this.tagger.rulesOf(file).length > 0 ? { kind: "foreign", file } : FOREIGN;
    return { kind: isProjectFile(file) ? "module" : ASSET.test(file) ? "foreign" : "unreadable", file };
  }

  private installed(file: string): Resolution {
    return remember(this.inPackages, file, () => {
      const [, folder, written] = /^(.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+))/.exec(file) ?? [];
      const name = toPosix(written ?? "");
      if (!folder || this.engine.unbuiltPackages.includes(name)) return FOREIGN;
      const follow = (from: string, path: string): string | undefined =>
        this.locator.locate(from, path, "import", {}).path;
      return isAnnotatedPackage(folder, file, follow) ? { kind: "foreign", annotatedPackage: name } : FOREIGN;
    });
  }

  /** Whether a bare specifier is meant as a file of the project, and not as a package that is not installed. */
  private isAlias(from: string, specifier: string): boolean {
    const matches = (pattern: string): boolean => {
      const [prefix = "", suffix] = pattern.split("*");
      return suffix === undefined ? specifier === prefix : prefix !== "" && specifier.startsWith(prefix);
    };
    // unplugin-icons makes up all that lies below `~icons`.
    return /^(#|~(?!icons\/)|[@$]\/)/.test(specifier) || this.tsconfigOf(from).aliases.some(matches);
  }

  private tsconfigOf(from: string): Tsconfig {
    return remember(this.tsconfigs, path.dirname(from), () => {
      const tsconfig = this.locator.tsconfigOf(from);
      for (const file of tsconfig.files) this.watch(file);
      return tsconfig;
    });
  }

  private packageAt(file: string): Manifest {
    this.note(file);
    return remember(this.packages, file, () => readPackage(file) ?? {});
  }

  private noteOwnManifests(from: string): void {
    const own = this.locator.describe(from).packageJsonPath;
    for (const file of [...(own ? [own] : []), ...this.tsconfigOf(from).files]) this.note(file);
  }

  private note(manifest: string): void {
    this.manifests.add(manifest);
    this.watch(manifest);
  }
}

/** The resolver hands `#part` back, and a file's name may hold a `#` too. */
function withoutFragment(found: string): string {
  return found.includes("#") && !fs.existsSync(found) ? found.replace(/#[^\\/#]*$/, "") : found;
}

function candidatesFor(target: string): string[] {
  const stem = isSourceFile(target) ? target.slice(0, -path.extname(target).length) : target;
  const stems = stem === target ? [stem, path.join(stem, "index")] : [stem];
  return stems.flatMap((name) => [...SCRIPTS, ...TYPESCRIPT].map((extension) => name + extension));
}
