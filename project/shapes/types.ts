import type * as t from "@babel/types";
import { keyName, memberName, returnTypeOf, typeArgumentsOf } from "../../syntax/nodes";
import { type Binding, inSpace, lookUp } from "../../syntax/scopes";
import { slotsOf } from "../../syntax/walk";
import { type Analysis, recursiveShape, remembered } from "../analysis/analysis";
import { importedBy, importShape, importTypeSpecifier, moduleShape } from "../analysis/modules";
import { NEVER } from "../conditions/condition";
import {
  addMember,
  ANY_ARRAY,
  derived,
  either,
  exactly,
  memberOf,
  NOTHING,
  OPAQUE,
  PRIMITIVE,
  UNKNOWN,
} from "../facts";
import type { Shape } from "../facts";
import { bindingShape } from "./bindings";
import { isKnownGlobal } from "./builtins";
import { thisShape } from "./expressions";
import { documentedNames, documentedType, inlineType } from "./jsdoc";
import { newStructure, structureOf } from "./structures";

const ARRAYS = new Set(["Array", "ReadonlyArray"]);
const SETS = new Set(["Set", "ReadonlySet"]);
const MAPS = new Set(["Map", "ReadonlyMap", "WeakMap"]);
const PROMISES = new Set(["Promise", "PromiseLike"]);
const SAME_MEMBERS = new Set(["Readonly", "Required", "NonNullable", "Pick", "Omit"]);
const COMPUTED = new Set(["Object", "Record", "Extract", "Exclude", "Parameters", "ThisParameterType", "NoInfer"]);

/** What TypeScript or JSDoc declares for a variable, parameter or field. */
export function declaredShape(analysis: Analysis, node: t.Node, documented: t.Node = node): Shape | undefined {
  const type =
    (slotsOf(node).typeAnnotation as t.Node | undefined) ??
    inlineType(node) ??
    documentedType(analysis, documented, ["type"]);
  return type && typeShape(analysis, type, node);
}

export function declaredResult(analysis: Analysis, fn: t.Node): Shape {
  const context = contextualType(analysis, fn);
  const type =
    returnTypeOf(fn) ??
    documentedType(analysis, fn, ["returns", "return"]) ??
    (context?.type === "TSFunctionType" ? returnTypeOf(context) : undefined);
  return type ? typeShape(analysis, type, fn) : UNKNOWN;
}

/** The `Type` of `const name: Type = function`. */
export function contextualType(analysis: Analysis, fn: t.Node): t.Node | undefined {
  const holder = analysis.parentOf(fn);
  const isNamed = holder.type === "VariableDeclarator" && holder.id.type === "Identifier";
  const annotation = isNamed ? (holder.id as t.Identifier).typeAnnotation : undefined;
  return annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : undefined;
}

/** The values of a type. Its names are looked up from `at`, since a JSDoc type is no part of the tree. */
export function typeShape(analysis: Analysis, type: t.Node, at: t.Node): Shape {
  const of = (inner: t.Node): Shape => typeShape(analysis, inner, at);
  switch (type.type) {
    case "TSTypeAnnotation":
    case "TSParenthesizedType":
      return of(type.typeAnnotation);
    case "TSTypeOperator":
      return type.operator === "readonly" ? of(type.typeAnnotation) : PRIMITIVE;
    case "TSNullKeyword":
    case "TSUndefinedKeyword":
    case "TSVoidKeyword":
    case "TSNeverKeyword":
      return NOTHING;
    case "TSStringKeyword":
    case "TSNumberKeyword":
    case "TSBooleanKeyword":
    case "TSBigIntKeyword":
    case "TSSymbolKeyword":
    case "TSLiteralType":
      return PRIMITIVE;
    case "TSArrayType":
      return { kind: "array", element: of(type.elementType) };
    case "TSTupleType": {
      const items = type.elementTypes.map(of);
      return items.includes(UNKNOWN) ? ANY_ARRAY : { kind: "array", element: either(items), items };
    }
    case "TSNamedTupleMember":
      return of(type.elementType);
    case "TSUnionType":
      return either(type.types.map(of));
    case "TSIntersectionType": {
      const merged = { ...newStructure(analysis, "object", type), isType: true };
      merged.bases.push(...type.types.map((part) => ({ absent: merged.absent, shape: of(part) })));
      return derived("alike", exactly(merged));
    }
    case "TSThisType":
      return thisShape(analysis, analysis.scopes.parents.has(type) ? type : at);
    case "TSFunctionType":
    case "TSTypeLiteral":
      if (analysis.scopes.parents.has(type)) return derived("typed", exactly(structureOf(analysis, type)));
      return type.type === "TSTypeLiteral" ? documentedObject(analysis, type, at) : UNKNOWN;
    case "TSIndexedAccessType": {
      const name = indexName(type);
      return name === undefined ? derived("element", of(type.objectType)) : memberOf(of(type.objectType), name);
    }
    case "TSTypeQuery":
      return derived("alike", entityShape(analysis, type.exprName, at, "value"));
    case "TSImportType":
      return derived("typed", entityShape(analysis, type, at, "type"));
    case "TSTypeReference":
      return referenceShape(analysis, type, at);
    default:
      return UNKNOWN;
  }
}

/** An object type in JSDoc, which is no part of the tree and so has no annotations. */
function documentedObject(analysis: Analysis, type: t.TSTypeLiteral, at: t.Node): Shape {
  const structure = newStructure(analysis, "interface", type);
  for (const member of type.members) {
    const name = memberName(member);
    if (name === undefined) continue;
    const declared = member.type === "TSPropertySignature" ? member.typeAnnotation : undefined;
    const shape = declared ? typeShape(analysis, declared, at) : UNKNOWN;
    const optional = "optional" in member && member.optional === true;
    addMember(structure.members, name, { absent: NEVER, shape, form: "signature", optional });
  }
  // Its place in a comment does not tell it from others; its members are all that an answer depends on.
  const id = `documented ${[...structure.members].map(([name, [member]]) => name + member!.optional).join()}`;
  return derived("typed", exactly({ ...structure, id }));
}

export function indexName({ indexType }: t.TSIndexedAccessType): string | undefined {
  return indexType.type === "TSLiteralType" ? keyName(indexType.literal, true) : undefined;
}

function referenceShape(analysis: Analysis, type: t.TSTypeReference, at: t.Node): Shape {
  const [argument, second] = typeArgumentsOf(type);
  const name = type.typeName.type === "Identifier" ? type.typeName.name : "";
  if (argument && !findName(analysis, type.typeName, at, "type")) {
    const inner = typeShape(analysis, argument, at);
    if (ARRAYS.has(name)) return { kind: "array", element: inner };
    if (SETS.has(name)) return { kind: "opaque", element: inner };
    if (MAPS.has(name) && second) return { kind: "opaque", entry: typeShape(analysis, second, at) };
    if (PROMISES.has(name)) return { kind: "promise", of: inner };
    if (SAME_MEMBERS.has(name)) return inner;
    if (name === "Partial") return derived("partial", inner);
    if (name === "Awaited") return derived("awaited", inner);
    if (name === "ReturnType") return derived("result", inner);
    if (name === "InstanceType") return derived("typed", inner);
  }
  return valuesOfType(analysis, entityShape(analysis, type.typeName, at, "type"));
}

const valuesOfType = remembered((_, type: Shape) => derived("typed", type));

function findName(analysis: Analysis, id: t.Node, at: t.Node, space: "type" | "value"): Binding | undefined {
  const { scopes } = analysis;
  if (id.type !== "Identifier" || scopes.references.has(id)) return scopes.bindingOf(id);
  // In JSDoc a constructor function names a type too.
  return lookUp(scopes.scopeAround(at), id.name, space === "type" ? "both" : space);
}

/** What `A`, `a.B` or `import("a").B` names: for a class the class itself, not yet its instances. */
export function entityShape(analysis: Analysis, node: t.Node, at: t.Node, space: "type" | "value"): Shape {
  const use = space === "type" ? "type" : "read";
  if (node.type === "TSQualifiedName")
    return memberOf(entityShape(analysis, node.left, at, space), node.right.name, use);
  if (node.type === "MemberExpression") {
    return memberOf(entityShape(analysis, node.object, at, space), keyName(node.property) ?? "", use);
  }
  if (node.type === "TSImportType") {
    const module = moduleShape(analysis, importTypeSpecifier(node) ?? "");
    return qualifiers(node.qualifier).reduce((of, name) => memberOf(of, name, use), module);
  }
  if (node.type !== "Identifier") return UNKNOWN;
  const binding = findName(analysis, node, at, space);
  if (binding) return space === "type" ? typeBindingShape(analysis, binding) : bindingShape(analysis, binding);
  if (COMPUTED.has(node.name)) return UNKNOWN;
  if (analysis.scopes.parents.has(node)) return OPAQUE;
  // Nothing checks JSDoc, so it often names a class of the project without importing it.
  return documentedShape(analysis, node.name);
}

export function qualifiers(name: t.Node | null | undefined): string[] {
  if (name?.type === "TSQualifiedName") return [...qualifiers(name.left), name.right.name];
  return name?.type === "Identifier" ? [name.name] : [];
}

const documentedShape = recursiveShape((analysis, name: string): Shape => {
  const { program } = analysis;
  const documented = documentedNames(analysis).get(name);
  if (documented) return "imported" in documented ? documented.imported : typeShape(analysis, documented, program);
  return isKnownGlobal(name) ? OPAQUE : UNKNOWN;
});

export const typeBindingShape = recursiveShape((analysis, binding: Binding): Shape => {
  const types = binding.declarations.filter(({ space }) => inSpace(space, "type"));
  const declaration = types.find(({ kind }) => kind === "class") ?? types[0];
  const node = declaration?.node;
  if (node?.type === "TSTypeAliasDeclaration") return typeShape(analysis, node.typeAnnotation, node);
  if (node?.type === "TSTypeParameter") return node.constraint ? typeShape(analysis, node.constraint, node) : UNKNOWN;
  if (node?.type === "TSInterfaceDeclaration") {
    return either(types.map((merged) => exactly(structureOf(analysis, merged.node))));
  }
  const imported = declaration?.kind === "import" ? importedBy(analysis, declaration.node) : undefined;
  return imported ? importShape(imported.module, imported.name, "type") : bindingShape(analysis, binding);
});
