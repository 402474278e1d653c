import * as t from "@babel/types";

// The tree may come from Babel 8, whose nodes keep some children under other names than the installed Babel 7 knows.
const BABEL_8_KEYS: Readonly<Record<string, readonly string[]>> = {
  ClassDeclaration: ["superTypeArguments"],
  ClassExpression: ["superTypeArguments"],
  TaggedTemplateExpression: ["typeArguments"],
  TSCallSignatureDeclaration: ["params", "returnType"],
  TSClassImplements: ["expression", "typeArguments"],
  TSConstructSignatureDeclaration: ["params", "returnType"],
  TSConstructorType: ["params", "returnType"],
  TSEnumDeclaration: ["body"],
  TSFunctionType: ["params", "returnType"],
  TSImportType: ["source", "typeArguments"],
  TSInstantiationExpression: ["typeArguments"],
  TSInterfaceHeritage: ["expression", "typeArguments"],
  TSMappedType: ["key", "constraint"],
  TSMethodSignature: ["params", "returnType"],
  TSTypeQuery: ["typeArguments"],
  TSTypeReference: ["typeArguments"],
};

// Babel does not traverse these, though they hold names or comments.
const UNVISITED_KEYS: Readonly<Record<string, readonly string[]>> = {
  AssignmentPattern: ["decorators"],
  Identifier: ["decorators"],
  Program: ["interpreter"],
  TSParameterProperty: ["decorators"],
};

const keysByType = new Map<string, readonly string[]>();

export function childKeys(node: t.Node): readonly string[] {
  const { type } = node;
  // Its name is a string in Babel 7, and a node in Babel 8.
  if (type === "TSTypeParameter" && typeof node.name !== "string") return ["name", "constraint", "default"];
  let keys = keysByType.get(type);
  if (!keys) {
    keys = [...new Set([t.VISITOR_KEYS[type], BABEL_8_KEYS[type], UNVISITED_KEYS[type]].flatMap((list) => list ?? []))];
    keysByType.set(type, keys);
  }
  return keys;
}

export type Slots = Record<string, t.Node | (t.Node | null)[] | null | undefined>;

/** A node's children by key, for code that treats all node types alike or must read both Babels' trees. */
export function slotsOf(node: t.Node): Slots {
  return node as unknown as Slots;
}

export function forEachChild(node: t.Node, visit: (child: t.Node, key: string) => void): void {
  for (const key of childKeys(node)) {
    const value = slotsOf(node)[key];
    if (Array.isArray(value)) {
      for (const child of value) if (child) visit(child, key);
    } else if (value) visit(value, key);
  }
}

/** Visits `node` and all below it, parents first. Returning `false` skips a node's children. */
export function walk(
  node: t.Node,
  enter: (node: t.Node, parent: t.Node | undefined) => unknown,
  parent?: t.Node,
): void {
  if (enter(node, parent) !== false) forEachChild(node, (child) => walk(child, enter, node));
}

/** A deep copy that keeps positions. Comments stay the same objects: the printer knows a printed one by identity. */
export function clone<Node extends t.Node>(node: Node): Node {
  const copy = { ...node };
  for (const key of childKeys(node)) {
    const value = slotsOf(node)[key];
    if (value) slotsOf(copy)[key] = Array.isArray(value) ? value.map((child) => child && clone(child)) : clone(value);
  }
  if (node.extra) copy.extra = { ...node.extra };
  if (node.leadingComments) copy.leadingComments = [...node.leadingComments];
  if (node.innerComments) copy.innerComments = [...node.innerComments];
  if (node.trailingComments) copy.trailingComments = [...node.trailingComments];
  return copy;
}
