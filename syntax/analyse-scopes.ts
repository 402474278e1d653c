import * as t from "@babel/types";
import { saysUseStrict } from "./directives";
import { enumMembers, parametersOf, patternIds } from "./nodes";
import { type Role, roleOf } from "./roles";
import { type Binding, type Declaration, isEvaluatedOutside, lookUp, type Scope, Scopes } from "./scopes";
import { pushChildren } from "./walk";

const SCOPE_KINDS = new Map(
  Object.entries<Scope["kind"]>({
    FunctionDeclaration: "parameters",
    FunctionExpression: "parameters",
    ArrowFunctionExpression: "parameters",
    ObjectMethod: "parameters",
    ClassMethod: "parameters",
    ClassPrivateMethod: "parameters",
    TSDeclareFunction: "parameters",
    TSDeclareMethod: "parameters",
    TSFunctionType: "parameters",
    TSConstructorType: "parameters",
    TSMethodSignature: "parameters",
    TSCallSignatureDeclaration: "parameters",
    TSConstructSignatureDeclaration: "parameters",
    TSIndexSignature: "parameters",
    ClassDeclaration: "class",
    ClassExpression: "class",
    StaticBlock: "body",
    TSModuleBlock: "body",
    WithStatement: "with",
    BlockStatement: "block",
    CatchClause: "block",
    ForStatement: "block",
    ForInStatement: "block",
    ForOfStatement: "block",
    SwitchStatement: "block",
    TSEnumDeclaration: "block",
    TSInterfaceDeclaration: "block",
    TSTypeAliasDeclaration: "block",
    TSMappedType: "block",
    TSConditionalType: "block",
  }),
);

/** Finds every scope, declaration and reference of a program in one walk. */
export function analyseScopes(program: t.Program): Scopes {
  return new ScopeBuilder(program).build();
}

function newScope(kind: Scope["kind"], node: t.Node, parent: Scope | undefined): Scope {
  const strict =
    parent?.strict === true ||
    kind === "class" ||
    (node.type === "Program" && node.sourceType === "module") ||
    saysUseStrict(node);
  return { kind, node, parent, strict, bindings: new Map(), seenByEval: false };
}

function varScope(from: Scope): Scope {
  let scope = from;
  while (scope.kind !== "body" && scope.parent) scope = scope.parent;
  return scope;
}

class ScopeBuilder {
  private readonly scopes: Scopes;
  private readonly blockFunctions: Binding[] = [];

  constructor(private readonly program: t.Program) {
    this.scopes = new Scopes(newScope("program", program, undefined));
    this.scopes.opened.set(program, this.scopes.program);
  }

  build(): Scopes {
    this.visitAll();
    this.blockFunctions.forEach((binding) => this.hoistFromBlock(binding));
    for (const reference of this.scopes.references.values()) {
      reference.binding = lookUp(reference.scope, reference.id.name, reference.space);
      if (!reference.binding) continue;
      reference.binding.references.push(reference);
      if (reference.access === "write" || reference.access === "update") reference.binding.writes++;
    }
    return this.scopes;
  }

  /** With stacks of its own, since generated code nests deeper than calls can. */
  private visitAll(): void {
    const nodes: t.Node[] = [];
    const keys: string[] = [];
    const parents: t.Node[] = [];
    const scopes: Scope[] = [];
    const descend = (node: t.Node, outer: Scope, inner: Scope): void => {
      pushChildren(node, nodes, keys);
      while (parents.length < nodes.length) {
        scopes.push(inner !== outer && isEvaluatedOutside(nodes[parents.length]!, node) ? outer : inner);
        parents.push(node);
      }
    };
    descend(this.program, this.scopes.program, this.scopes.program);
    for (let node; (node = nodes.pop());) {
      const outer = scopes.pop()!;
      descend(node, outer, this.visit(node, parents.pop()!, keys.pop()!, outer));
    }
  }

  /** Gives the scope of the node's children. */
  private visit(node: t.Node, parent: t.Node, key: string, outer: Scope): Scope {
    const { type } = node;
    this.scopes.add(node, type, parent);
    if (type === "Identifier" || type === "JSXIdentifier") {
      const role = roleOf(node, parent, key, this.scopes.parents);
      if (role && !this.scopes.declared.has(node)) this.refer(node, role, outer);
      if (key === "callee" && node.name === "eval" && parent.type === "CallExpression") this.markEval(outer);
      return outer;
    }
    const kind = SCOPE_KINDS.get(type);
    const inner = kind ? this.open(kind, node, parent, outer) : outer;
    if (type.startsWith("TS") && type !== "TSDeclareFunction") this.declareFromTypeScript(node, outer, inner);
    else this.declareFrom(node, parent, outer, inner);
    return inner;
  }

  private open(kind: Scope["kind"], node: t.Node, parent: t.Node, around: Scope): Scope {
    if (node.type === "FunctionExpression" && node.id) {
      around = newScope("self", node, around);
      this.declare(around, { kind: "self", space: "value", id: node.id, node });
    }
    const scope = newScope(node.type === "BlockStatement" && t.isFunction(parent) ? "body" : kind, node, around);
    this.scopes.opened.set(node, scope);
    if (kind === "parameters") {
      for (const parameter of parametersOf(node)) this.declarePattern(scope, "parameter", parameter, parameter);
    }
    return scope;
  }

  private declareFrom(node: t.Node, parent: t.Node, outer: Scope, inner: Scope): void {
    switch (node.type) {
      case "VariableDeclarator": {
        const { kind } = parent as t.VariableDeclaration;
        return this.declarePattern(kind === "var" ? varScope(outer) : outer, kind, node.id, node);
      }
      case "FunctionDeclaration":
      case "TSDeclareFunction": {
        if (!node.id) return;
        const binding = this.declare(outer, { kind: "function", space: "value", id: node.id, node });
        // Sloppy `if (x) function f() {}` is a block without braces.
        if (parent.type === "IfStatement") binding.hoistedFromBlock = true;
        else if (!outer.strict && outer !== varScope(outer) && !node.async && !node.generator) {
          this.blockFunctions.push(binding);
        }
        return;
      }
      case "ClassDeclaration":
        if (node.id) this.declare(outer, { kind: "class", space: "both", id: node.id, node });
        return;
      case "ClassExpression":
        if (node.id) this.declare(inner, { kind: "self", space: "both", id: node.id, node });
        return;
      case "CatchClause":
        if (node.param) this.declarePattern(inner, "catch", node.param, node.param);
        return;
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        this.declare(outer, { kind: "import", space: "both", id: node.local, node });
    }
  }

  private declareFromTypeScript(node: t.Node, outer: Scope, inner: Scope): void {
    switch (node.type) {
      case "TSImportEqualsDeclaration":
        this.declare(outer, { kind: "import", space: "both", id: node.id, node });
        break;
      case "TSInterfaceDeclaration":
      case "TSTypeAliasDeclaration":
        this.declare(outer, { kind: "type", space: "type", id: node.id, node });
        break;
      case "TSModuleDeclaration":
        if (node.id.type === "Identifier" && node.kind !== "global") {
          this.declare(outer, { kind: "namespace", space: "both", id: node.id, node });
        }
        break;
      case "TSEnumDeclaration":
        this.declare(outer, { kind: "enum", space: "both", id: node.id, node });
        for (const member of enumMembers(node)) this.declarePattern(inner, "enum member", member.id, member);
        break;
      case "TSTypeParameter":
        return this.declareTypeParameter(outer, node.name, node);
      case "TSMappedType":
        // Babel 7 has a TSTypeParameter in place of this key.
        if ("key" in node) this.declareTypeParameter(inner, node.key as t.Identifier, node);
    }
  }

  private declareTypeParameter(scope: Scope, name: string | t.Identifier, node: t.Node): void {
    const id = typeof name === "string" ? undefined : name;
    this.declare(scope, { kind: "type parameter", space: "type", id, node }, id?.name ?? (name as string));
  }

  private declarePattern(scope: Scope, kind: Declaration["kind"], pattern: t.Node, node: t.Node): void {
    for (const id of patternIds(pattern)) this.declare(scope, { kind, space: "value", id, node });
  }

  private declare(scope: Scope, declaration: Declaration, name: string = declaration.id!.name): Binding {
    // `var x` and `function x` in a body are the parameter x, where there is one.
    const parameters = scope.kind === "body" && scope.node.type === "BlockStatement" ? scope.parent : undefined;
    let binding = scope.bindings.get(name) ?? parameters?.bindings.get(name);
    if (!binding) {
      binding = { name, scope, declarations: [], references: [], writes: 0, hoistedFromBlock: false };
      scope.bindings.set(name, binding);
      this.scopes.bindings.push(binding);
    }
    binding.declarations.push(declaration);
    if (declaration.id) this.scopes.declared.set(declaration.id, binding);
    return binding;
  }

  /** A function in a sloppy block is also a `var`, unless a `let`, class or parameter on the way has its name. */
  private hoistFromBlock(binding: Binding): void {
    const home = varScope(binding.scope);
    if (binding.scope.bindings.get(binding.name) !== binding) return;
    for (let scope = binding.scope.parent; scope; scope = scope.parent) {
      const rival = scope.bindings.get(binding.name);
      if (rival?.declarations.some(({ kind }) => !["var", "function", "catch"].includes(kind))) return;
      if (scope === (home.parent ?? home)) break;
    }
    binding.scope.bindings.delete(binding.name);
    this.scopes.bindings.splice(this.scopes.bindings.indexOf(binding), 1);
    for (const declaration of binding.declarations) this.declare(home, declaration).hoistedFromBlock = true;
  }

  private refer(id: t.Identifier | t.JSXIdentifier, role: Role, scope: Scope): void {
    this.scopes.references.set(id, { id, scope, access: role.access, space: role.space, binding: undefined });
  }

  private markEval(from: Scope): void {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) scope.seenByEval = true;
  }
}
