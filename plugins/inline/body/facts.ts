import * as t from "@babel/types";
import { accessedName, dynamicImportSource, isAccess, memberName, patternIds } from "../../../syntax/nodes";
import { accessOf } from "../../../syntax/roles";
import { type Binding, isWritten, type Reference } from "../../../syntax/scopes";
import type { Callee } from "../model";
import type { Reason } from "../reasons";
import { contains, isName, thisOwnerOf, weaklyRemembered } from "../tree";
import type { Variable, Variables } from "../variables";
import { isOnlyRead } from "./indexed-arguments";
import type { Outline } from "./outline";

/** What a body, with its own calls already inlined, needs from the place where it is put. */
export class BodyFacts {
  readonly size: number;
  readonly freeVariables = new Set<Variable>();
  readonly assignedVariables = new Set<Variable>();
  readonly globals = new Set<string>();
  readonly privateNames = new Set<string>();
  /** Names declared inside that cannot be renamed, and so must not be put around a caller's namesake. */
  readonly pinnedNames = new Set<string>();
  /** What it takes from its frame or, for an arrow, from the frame around. */
  readonly frameUses = new Set<"this" | "super" | "new.target" | "arguments">();
  /** It would behave differently, or not parse, with the other strictness. */
  dependsOnStrictness = false;
  /** It uses `import.meta`, `import()` or CommonJS's names. */
  dependsOnModule = false;
  hasJsx = false;
  readonly templateTags: t.Node[] = [];
  refusal: Reason | undefined;

  constructor(
    private readonly callee: Callee,
    private readonly outline: Outline,
    private readonly variables: Variables,
  ) {
    const { scopes } = outline;
    this.size = scopes.parents.size;
    for (const node of scopes.parents.keys()) this.noteNode(node);
    for (const reference of scopes.references.values()) this.noteReference(reference);
    const own = new Set(outline.ownBindings());
    for (const binding of scopes.bindings) {
      const { name, claim } = variables.named(binding.name)!;
      if (claim === "pinned") this.pinnedNames.add(name);
      if (claim === "pinned" || !own.has(binding)) this.noteName(name);
      if (own.has(binding) && !this.isDeclaredPlainly(binding, claim === "pinned")) this.refusal = "declarations";
    }
    // A default moves into the body, where such a name would capture its namesake.
    const isHidden = (node: t.Node): boolean =>
      isName(node) &&
      this.pinnedNames.has(variables.writtenName(node.name)) &&
      scopes.references.has(node) &&
      !scopes.bindingOf(node);
    if (outline.fn.params.some((parameter) => contains(parameter, isHidden))) this.refusal = "name-clash";
    if (this.defaultLooksAhead()) this.refusal = "parameter-order";
  }

  private noteNode(node: t.Node): void {
    const { scopes, fn } = this.outline;
    const frameUse = frameUseOf(node);
    if (frameUse && thisOwnerOf(node, scopes) === fn) this.frameUses.add(frameUse);
    if (node !== fn && noticesStrictness(node, scopes.parents)) this.dependsOnStrictness = true;
    if (dynamicImportSource(node) || (t.isMetaProperty(node) && node.meta.name === "import"))
      this.dependsOnModule = true;
    if (t.isLabeledStatement(node)) this.noteName(this.variables.writtenName(node.label.name), node.label.name);
    else if (t.isWithStatement(node)) this.refusal = "with";
    else if (t.isTaggedTemplateExpression(node)) this.templateTags.push(node.tag);
    else if (t.isJSXElement(node) || t.isJSXFragment(node)) this.hasJsx = true;
    else if (t.isPrivateName(node) && !classDeclaring(`#${node.id.name}`, node, scopes.parents)) {
      this.privateNames.add(`#${node.id.name}`);
    }
  }

  private noteReference({ id, binding, access, space }: Reference): void {
    if (access === "type" || space === "type") return;
    const variable = this.variables.of(id);
    const isAssigned = access !== "read";
    const declaredAs = (binding ?? variable?.home?.binding)?.declarations[0];
    if (isAssigned && (!variable || declaredAs?.kind === "self")) this.dependsOnStrictness = true;
    if (binding) return;
    if (id.name === "arguments") return this.noteArguments(id);
    this.noteName(variable?.name ?? id.name);
    if (!variable) {
      this.globals.add(id.name);
      if (COMMONJS_NAMES.has(id.name)) this.dependsOnModule = true;
      return;
    }
    this.freeVariables.add(variable);
    if (isAssigned) this.assignedVariables.add(variable);
    if (declaredAs?.kind === "self" && declaredAs.node === this.callee.fn) this.refusal = "own-frame";
    if (variable.name === "arguments") this.refusal = "arguments";
  }

  private noteArguments(id: t.Node): void {
    const { scopes, fn } = this.outline;
    if (thisOwnerOf(id, scopes) !== fn) return;
    this.frameUses.add("arguments");
    if (t.isArrowFunctionExpression(this.callee.fn)) return;
    const use = scopes.parentOf(id)!;

    const isLength = isAccess(use) && use.object === id && accessedName(use) === "length";
    if (!isLength || !isOnlyRead(use, scopes.parents)) this.refusal = "arguments";
  }

  /** A name that goes to the call as it is must be allowed there. */
  private noteName(name: string, spelling: string = name): void {
    if (name !== spelling) return;
    if (name === "await" || name === "yield") this.refusal = "name-clash";
    if (!t.isValidIdentifier(name) || name === "eval" || name === "arguments") this.dependsOnStrictness = true;
  }

  /** Whether a `let` or `const` in a block of the caller can stand for it. */
  private isDeclaredPlainly(binding: Binding, isPinned: boolean): boolean {
    const { scopes } = this.outline;
    const declarations = binding.declarations.filter(({ space }) => space !== "type");
    const [first, ...others] = declarations;
    if (!first) return true;
    if (first.kind === "var" || first.kind === "parameter") {
      return (
        !isPinned &&
        others.every(({ kind }) => kind === "var") &&
        !declarations.some(({ node }) => isForInWithValue(node, scopes.parents))
      );
    }
    if (first.kind !== "function") return true;
    const block = scopes.parentOf(first.node)!;
    const staysInBlock = binding.references.every(({ id }) => scopes.isWithin(id, block));
    const isRebound = binding.hoistedFromBlock && isWritten(binding);
    return (
      others.length === 0 &&
      t.isBlockStatement(block) &&
      staysInBlock &&
      !isRebound &&
      !isPinnedArguments(binding, this.variables)
    );
  }

  /** `(a = b, b) =>` throws where the default is used; as a variable it would not. */
  private defaultLooksAhead(): boolean {
    const { scopes, fn } = this.outline;
    return fn.params.some((parameter) =>
      patternIds(parameter).some((id) =>
        scopes.declared.get(id)!.references.some(({ id: use, access }) => {
          if (access === "type" || scopes.isWithin(use, fn.body)) return false;
          const isInOwnDefault = t.isAssignmentPattern(parameter) && scopes.isWithin(use, parameter.right);
          return isInOwnDefault || this.outline.startsBefore(use, parameter);
        }),
      ),
    );
  }
}

const COMMONJS_NAMES = new Set(["require", "module", "exports", "__dirname", "__filename"]);

function isPinnedArguments(binding: Binding, variables: Variables): boolean {
  return variables.writtenName(binding.name) === "arguments";
}

/** The sloppy `for (var key = first in object)`. */
function isForInWithValue(node: t.Node, parents: ReadonlyMap<t.Node, t.Node>): boolean {
  const declaration = parents.get(node)!;
  return (
    t.isVariableDeclarator(node) && !!node.init && t.isForInStatement(parents.get(declaration), { left: declaration })
  );
}

function frameUseOf(node: t.Node): "this" | "super" | "new.target" | undefined {
  if (node.type === "ThisExpression" || t.isJSXIdentifier(node, { name: "this" })) return "this";
  if (node.type === "MetaProperty") return node.meta.name === "new" ? "new.target" : undefined;
  return node.type === "Super" ? "super" : undefined;
}

function noticesStrictness(node: t.Node, parents: ReadonlyMap<t.Node, t.Node>): boolean {
  if (isAccess(node)) return accessOf(node, parents) !== "read";
  if (node.type === "NumericLiteral") return /^0\d/.test(String(node.extra?.raw));
  if (node.type === "StringLiteral") return /\\\d/.test(String(node.extra?.raw));
  if (node.type === "UnaryExpression") return node.operator === "delete";
  return t.isFunction(node) && node.type !== "ArrowFunctionExpression";
}

/** The class to which the private name, written at `node`, belongs. */
export function classDeclaring(name: string, node: t.Node, parents: ReadonlyMap<t.Node, t.Node>): t.Node | undefined {
  for (let body = parents.get(node); body; body = parents.get(body)) {
    if (body.type === "ClassBody" && privateNamesOf(body).has(name)) return parents.get(body);
  }
  return undefined;
}

const privateNamesOf = weaklyRemembered(
  ({ body }: t.ClassBody) =>
    new Set(body.filter((member) => "key" in member && t.isPrivateName(member.key)).map(memberName)),
);
