import * as t from "@babel/types";
import type { Binding, Reference, Scope, Scopes } from "../../../syntax/scopes";
import type { Source } from "../model";
import { scopesFrom } from "../tree";

/**
 * When a variable can get another value, once it has its first: `locally` is only by code of its own function,
 * and so never during a call that the function makes.
 */
export type Change = "never" | "locally" | "anywhere";

/** Answers, for the variables of one tree: when may it change, and may it be renamed? */
export class Changes {
  private readonly scopes: Scopes;
  private readonly usersOfArguments = new Set<t.Node>();
  private readonly pinned = new Set<Binding>();
  /** Two variables that the language treats now as one, now as two. */
  private readonly entangled = new Set<Binding>();

  constructor(private readonly source: Source) {
    this.scopes = source.scopes;
    for (const reference of this.scopes.references.values()) this.note(reference);
    for (const binding of this.scopes.bindings) this.noteNamesakes(binding);
  }

  changeOf(binding: Binding): Change {
    const declarations = binding.declarations.filter(
      ({ space, node }) => space !== "type" && node.type !== "TSDeclareFunction",
    );
    const { kind, node } = declarations[0] ?? binding.declarations[0]!;
    if (kind === "import") return node.type === "ImportNamespaceSpecifier" ? "never" : "anywhere";
    if (kind === "const" || kind.endsWith("using") || kind === "self") return "never";
    if (this.isOpenToOthers(binding, kind, node)) return "anywhere";
    const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
    const setOnce = declarations.length <= 1 && !binding.hoistedFromBlock && (kind !== "var" || this.runsOnce(node));
    if (writes.length === 0 && setOnce) return "never";
    // A closure can resume the generator that made it.
    const frame = frameOf(binding.scope);
    const risky = t.isFunction(frame) && frame.generator ? binding.references : writes;
    return risky.some(({ scope }) => frameOf(scope) !== frame) ? "anywhere" : "locally";
  }

  isPinned(binding: Binding): boolean {
    const { scope, declarations, name } = binding;
    if (this.pinned.has(binding) || this.entangled.has(binding) || scope.seenByEval || name === "arguments")
      return true;
    return declarations.some(({ kind, node }) => {
      if (kind === "import") return false;
      if (this.isGlobal(binding) || isExported(node, this.scopes) || isAmbient(node, this.scopes)) return true;
      if (kind === "function") return declarations.length > 1 || !t.isBlockStatement(this.scopes.parentOf(node));
      if (kind === "parameter") return node.type === "TSParameterProperty";
      return !["var", "let", "const", "using", "await using", "catch", "type parameter"].includes(kind);
    });
  }

  private isOpenToOthers(binding: Binding, kind: string, node: t.Node): boolean {
    const { scope } = binding;
    if (scope.seenByEval || this.entangled.has(binding) || kind === "enum" || kind === "namespace") return true;
    if (kind === "parameter") return !scope.strict && this.usersOfArguments.has(scope.node);
    if (kind !== "var" && kind !== "let") return false;
    const isOfNamespace = scope.node.type === "TSModuleBlock" && isExported(node, this.scopes);
    return this.isGlobal(binding) || isOfNamespace || isAmbient(node, this.scopes);
  }

  private isGlobal({ scope }: Binding): boolean {
    return scope.kind === "program" && this.source.declaresGlobals;
  }

  private runsOnce(declarator: t.Node): boolean {
    const list = this.scopes.parentOf(this.scopes.parentOf(declarator)!)!;
    return (
      list.type === "ExportNamedDeclaration" || ["body", "program"].includes(this.scopes.opened.get(list)?.kind ?? "")
    );
  }

  private note({ id, scope, binding }: Reference): void {
    if (id.name === "arguments") {
      const owner = this.scopes.closest(
        id,
        (node): node is t.Function => t.isFunction(node) && !t.isArrowFunctionExpression(node),
      );
      if (owner) this.usersOfArguments.add(owner);
    }
    if (!binding || (scope.strict && binding.scope.strict)) return;
    for (const between of scopesFrom(scope)) {
      if (between === binding.scope) break;
      if (between.kind === "with") this.pinned.add(binding);
    }
  }

  /** `catch (e) { var e = 1 }`, `(a, get = () => a) => { var a }`, and a function in a sloppy block with its rivals. */
  private noteNamesakes(binding: Binding): void {
    for (const { kind, node } of binding.declarations) {
      if (kind !== "var" && kind !== "function") continue;
      const around = this.scopes.scopeAround(node);
      if (kind === "function" && around.kind === "block" && !around.strict) this.pinned.add(binding);
      if (
        binding.scope.kind === "parameters" &&
        !(binding.scope.node as t.Function).params.every((p) => t.isIdentifier(p))
      ) {
        this.entangled.add(binding);
      }
      if (around.kind !== "block" || (kind === "function" && around.strict)) continue;
      for (const scope of scopesFrom(around)) {
        const rival = scope.bindings.get(binding.name);
        if (rival && rival !== binding) this.entangled.add(rival).add(binding);
        if (scope.kind === "parameters") break;
      }
    }
  }
}

/** The function, class or program in whose activation a scope's code runs. */
export function frameOf(scope: Scope): t.Node {
  let frame = scope;
  while (frame.parent && frame.kind !== "parameters" && frame.kind !== "class") frame = frame.parent;
  return frame.node;
}

function statementOf(node: t.Node, scopes: Scopes): t.Node {
  return node.type === "VariableDeclarator" ? scopes.parentOf(node)! : node;
}

export function isExported(declaration: t.Node, scopes: Scopes): boolean {
  return t.isExportDeclaration(scopes.parentOf(statementOf(declaration, scopes)));
}

/** `declare const x`: a global under a local description. */
export function isAmbient(declaration: t.Node, scopes: Scopes): boolean {
  const statement = statementOf(declaration, scopes);
  return "declare" in statement && statement.declare === true;
}
