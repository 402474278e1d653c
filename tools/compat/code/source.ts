import type * as t from "@babel/types";
import { AnnocracyError, type Diagnostic } from "../../../diagnostics";
import type { Loader } from "../../../project/facts";
import type { Module } from "../../../project/files/module";
import { toPosix } from "../../../project/files/selection";
import { wordOf } from "../../../project/files/words";
import type { FileView, Project } from "../../../project/project";
import { lazy, remember } from "../../../rules/lazy";
import { analyseScopes } from "../../../syntax/analyse-scopes";
import { isDocumentFile, isPageFile, isReport } from "../../../syntax/markup/languages";
import { type Access, isAccess, memberName } from "../../../syntax/nodes";
import { accessOf } from "../../../syntax/roles";
import { resolvedName, type Scopes } from "../../../syntax/scopes";

/** A node, and the file that it is in. */
export interface Site<Node extends t.Node = t.Node> {
  source: Source;
  node: Node;
}

/** Tests, stories and the configs of tools run on the developer's machine. */
const NOT_SHIPPED =
  /(^|\/)(__tests__|__mocks__|tests?|e2e|cypress)\/|\.(test|spec|cy|stories|bench|config|conf|setup|d)\.\w+$|(^|\/)(setupTests|gulpfile|Gruntfile|\.[\w.-]+|webpack\.\w+)\.\w+$/;

/** One file as it is written, parsed. */
export class Source {
  /** The member accesses and the properties of patterns, by the name that they take. */
  private readonly takers = lazy(() => {
    const byName = new Map<string, t.Node[]>();
    for (const [node, parent] of this.scopes.parents) {
      const isTaken = node.type === "ObjectProperty" && parent.type === "ObjectPattern";
      const name = isAccess(node) ? resolvedName(node, this.scopes) : isTaken ? memberName(node) : undefined;
      if (name !== undefined) remember(byName, name, () => []).push(node);
    }
    return byName;
  });

  readonly calls = lazy(() => this.scopes.ofType("CallExpression"));

  private readonly stores = new Map<string, Access[]>();

  constructor(
    readonly module: Module,
    readonly program: t.Program,
    readonly scopes: Scopes,
  ) {}

  at<Node extends t.Node>(node: Node): Site<Node> {
    return { source: this, node };
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.scopes.parentOf(node);
  }

  takersOf(name: string): readonly t.Node[] {
    return this.takers().get(name) ?? [];
  }

  /** The accesses of that name that are stored into. */
  storesOf(name: string): readonly Access[] {
    const isStore = (node: t.Node): node is Access => isAccess(node) && accessOf(node, this.scopes.parents) !== "read";
    return remember(this.stores, name, () => this.takersOf(name).filter(isStore));
  }

  takenNames(): Iterable<string> {
    return this.takers().keys();
  }
}

/** They outlive a run, so that an editor parses only what was edited. */
const parsed = new WeakMap<Module, { source: Source | Diagnostic; isInModulePackage: boolean }>();

/** The project's files, each parsed only when a question leads there. */
export class Sources {
  /** Those that a device may get. */
  readonly shipped = lazy(() => this.project.modules.all.filter((module) => this.isShipped(module)));

  /** Of the files that were looked into. */
  readonly views = new Map<Module, FileView>();

  private readonly declarations = lazy(() => this.project.modules.all.filter(({ file }) => file.endsWith(".d.ts")));

  private readonly importers = lazy(() => {
    const byFile = new Map<string, Module[]>();
    for (const module of this.shipped()) {
      for (const file of this.project.graph.importedFilesOf(module)) remember(byFile, file, () => []).push(module);
    }
    return byFile;
  });

  private readonly ships = new Map<string, boolean>();
  private readonly mentions = new Map<string, Module[]>();

  constructor(readonly project: Project) {}

  isShipped({ file }: Module): boolean {
    const { root } = this.project.graph;
    return remember(
      this.ships,
      file,
      () => !NOT_SHIPPED.test(toPosix(file.startsWith(root) ? file.slice(root.length) : file.replace(/.*[\\/]/, ""))),
    );
  }

  /** Not a stylesheet, a page without a script, or our own report. */
  holdsCode({ file, text }: Module): boolean {
    return isPageFile(file) ? /<script\b[^>]*>\s*[^\s<]/i.test(text) && !isReport(text) : !isDocumentFile(file);
  }

  viewOf(module: Module): FileView {
    return remember(this.views, module, () => this.project.view(module.file, module.text));
  }

  /** Nothing for a file with a syntax error. */
  of(module: Module): Source | undefined {
    const source = this.read(module);
    return source instanceof Source ? source : undefined;
  }

  read(module: Module): Source | Diagnostic {
    const { isInModulePackage } = this.viewOf(module);
    if (parsed.get(module)?.isInModulePackage !== isInModulePackage)
      parsed.set(module, { source: this.parse(module), isInModulePackage });
    return parsed.get(module)!.source;
  }

  /** The file of the project that a specifier leads to. */
  resolve(from: Module, specifier: string, by: Loader = "import"): Module | undefined {
    const { graph } = this.project;
    const resolution = graph.resolver.resolve(from.file, specifier, by);
    return resolution.kind === "module" ? graph.moduleAt(resolution.file) : undefined;
  }

  importersOf({ file }: Module): readonly Module[] {
    return this.importers().get(file) ?? [];
  }

  /** The shipped files whose text holds the word. */
  mentioning(word: string): readonly Module[] {
    return remember(this.mentions, word, () =>
      this.project.modules
        .mentioning(wordOf(word), "all")
        .filter((module) => this.isShipped(module) && this.holdsCode(module)),
    );
  }

  /** The `.d.ts` files whose text holds the word. */
  declaring(word: string): Source[] {
    return this.declarations().flatMap((module) => (module.text.includes(word) && this.of(module)) || []);
  }

  private parse(module: Module): Source | Diagnostic {
    try {
      const { program } = this.viewOf(module).parse();
      return new Source(module, program, analyseScopes(program));
    } catch (error) {
      if (error instanceof AnnocracyError) return error.diagnostics[0]!;
      throw error;
    }
  }
}

export function escaped(word: string): string {
  return word.replace(/\W/g, "\\$&");
}
