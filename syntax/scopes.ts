import type * as t from "@babel/types";
import { type Access, accessedName, stringValue, unwrap } from "./nodes";

/*
 * Babel's own scopes will not do here: they leave out TypeScript's types, enums and namespaces, give a
 * function in a sloppy block no outer name, and exist only on paths, which other files' trees never get.
 */

export type Name = t.Identifier | t.JSXIdentifier;
export type Space = "value" | "type" | "both";

export interface Scope {
  /** A function has two: `parameters` on the function, and `body`, where `var` lands, on its block. */
  readonly kind: "program" | "self" | "parameters" | "body" | "block" | "class" | "with";
  readonly node: t.Node;
  readonly parent: Scope | undefined;
  readonly strict: boolean;
  readonly bindings: Map<string, Binding>;
  /** A direct `eval` here or further in can reach every name of this scope. */
  seenByEval: boolean;
}

export type DeclarationKind =
  | t.VariableDeclaration["kind"]
  | "function"
  | "class"
  | "parameter"
  | "catch"
  | "import"
  | "self"
  | "enum"
  | "enum member"
  | "namespace"
  | "type"
  | "type parameter";

export interface Declaration {
  readonly kind: DeclarationKind;
  readonly space: Space;
  /** The declaring identifier; Babel 7 has none for a type parameter. */
  readonly id: t.Identifier | undefined;
  /** The declarator, function, class, specifier or parameter that holds it. */
  readonly node: t.Node;
}

export interface Binding {
  name: string;
  readonly scope: Scope;
  readonly declarations: Declaration[];
  readonly references: Reference[];
  /** How many of them write or update it. */
  writes: number;
  /** Declared by a function in a sloppy block, which sets it only when the block runs. */
  hoistedFromBlock: boolean;
}

export interface Reference {
  readonly id: Name;
  readonly scope: Scope;
  /** `update` reads and writes; `type` leaves no trace at run time. */
  readonly access: "read" | "write" | "update" | "type";
  readonly space: Space;
  /** Nothing for a global. */
  binding: Binding | undefined;
}

export function inSpace(declared: Space, wanted: Space): boolean {
  return declared === "both" || wanted === "both" || declared === wanted;
}

export function lookUp(from: Scope, name: string, space: Space = "value"): Binding | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding && isDeclaredIn(binding, space)) return binding;
  }
  return undefined;
}

export function isDeclaredIn({ declarations }: Binding, space: Space): boolean {
  for (let index = 0; index < declarations.length; index++) if (inSpace(declarations[index]!.space, space)) return true;
  return false;
}

export function isWritten(binding: Binding): boolean {
  return binding.writes > 0;
}

/** The initializer of a plain `const name = …`. */
export function constantValue(binding: Binding | undefined): t.Node | undefined {
  const declaration = binding?.declarations.length === 1 && !isWritten(binding) ? binding.declarations[0] : undefined;
  if (declaration?.kind !== "const" || declaration.node.type !== "VariableDeclarator") return undefined;
  return declaration.node.id === declaration.id ? (declaration.node.init ?? undefined) : undefined;
}

/** The name that an access reads, also by way of `const key = "name"`. */
export function resolvedName(access: Access, scopes: Scopes): string | undefined {
  const key = access.computed ? constantValue(scopes.bindingOf(access.property)) : undefined;
  return key ? stringValue(unwrap(key)) : accessedName(access);
}

/** The names of one tree as it stood when it was analysed. Edits do not update it. */
export class Scopes {
  readonly parents = new Map<t.Node, t.Node>();
  /** The innermost scope that each scope-making node opens. */
  readonly opened = new Map<t.Node, Scope>();
  readonly declared = new Map<t.Node, Binding>();
  readonly references = new Map<t.Node, Reference>();
  readonly bindings: Binding[] = [];
  private readonly nodes: t.Node[] = [];
  /** Reading `type` is slow where nodes of every kind come by, so a search reads this list. */
  private readonly types: string[] = [];

  constructor(readonly program: Scope) {}

  add(node: t.Node, type: string, parent: t.Node): void {
    this.parents.set(node, parent);
    this.nodes.push(node);
    this.types.push(type);
  }

  /** In source order, parents first. */
  ofType<Type extends t.Node["type"]>(...wanted: Type[]): Extract<t.Node, { type: Type }>[] {
    const { nodes, types } = this;
    const found: t.Node[] = [];
    for (let index = 0; index < types.length; index++)
      for (let one = 0; one < wanted.length; one++) if (types[index] === wanted[one]) found.push(nodes[index]!);
    return found as Extract<t.Node, { type: Type }>[];
  }

  parentOf(node: t.Node): t.Node | undefined {
    return this.parents.get(node);
  }

  /** The binding that an identifier declares or refers to. */
  bindingOf(id: t.Node): Binding | undefined {
    return this.references.get(id)?.binding ?? this.declared.get(id);
  }

  isGlobal(node: t.Node, name: string): boolean {
    return node.type === "Identifier" && node.name === name && !this.bindingOf(node);
  }

  /** The scope in which a name written at `node` would be looked up. */
  scopeAround(node: t.Node): Scope {
    for (let child = node, parent; (parent = this.parents.get(child)); child = parent) {
      const scope = this.opened.get(parent);
      if (scope && !isEvaluatedOutside(child, parent)) return scope;
    }
    return this.program;
  }

  closest<Found extends t.Node>(node: t.Node, matches: (ancestor: t.Node) => ancestor is Found): Found | undefined {
    let ancestor = this.parents.get(node);
    while (ancestor && !matches(ancestor)) ancestor = this.parents.get(ancestor);
    return ancestor;
  }

  isWithin(node: t.Node, container: t.Node): boolean {
    let ancestor: t.Node | undefined = node;
    while (ancestor && ancestor !== container) ancestor = this.parents.get(ancestor);
    return ancestor !== undefined;
  }

  /** Every name that is declared or used anywhere. */
  allNames(): Set<string> {
    const names = new Set(this.bindings.map(({ name }) => name));
    for (const { id } of this.references.values()) names.add(id.name);
    return names;
  }

  /** Renames in place. A function or class named by the binding gets another `.name`. */
  rename(binding: Binding, name: string): void {
    for (const { id } of [...binding.declarations, ...binding.references]) if (id) id.name = name;
    binding.scope.bindings.delete(binding.name);
    binding.scope.bindings.set(name, binding);
    binding.name = name;
  }
}

/** Whether `child` is one of the parts of a scope-making node that see only the scope around it. */
export function isEvaluatedOutside(child: t.Node, parent: t.Node): boolean {
  switch (parent.type) {
    case "SwitchStatement":
      return child === parent.discriminant;
    case "WithStatement":
      return child === parent.object;
    case "ObjectMethod":
    case "ClassMethod":
    case "ClassPrivateMethod":
      return child === parent.key || child.type === "Decorator";
    default:
      return false;
  }
}
