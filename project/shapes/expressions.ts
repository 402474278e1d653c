import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { type Access, accessedName, type Call, isAccess, isWrapper, unwrap } from "../../syntax/nodes";
import { swapsIn } from "../analysis/swaps";
import { type Analysis, remembered, rememberedByName } from "../analysis/analysis";
import { isExportsObject, loadedModule } from "../analysis/modules";
import { ANY_ARRAY, derived, either, exactly, FOREIGN, memberOf, NOTHING, OPAQUE, PRIMITIVE } from "../facts";
import { rather, type Shape, type Structure, UNKNOWN } from "../facts";
import { bindingShape } from "./bindings";
import { GLOBAL_OBJECTS, isKnownGlobal, resultOfGlobal } from "./builtins";
import { castType, documentedType } from "./jsdoc";
import { accessKey } from "./keys";
import { ownerNamedBy, ownerOfThis, privateOwner, thisBinder } from "./owners";
import { returnsOf } from "./results";
import { ownedStructure, structureOf } from "./structures";
import { typeShape } from "./types";

const WRAPS_COMPONENT = /^(React\.)?(memo|forwardRef|useCallback)$/;
const RETURNS_ITS_ARGUMENT = /^(Object\.(freeze|seal|preventExtensions)|\$state(\.raw)?|\$derived)$/;

/** What an expression's value is known to be. */
export const shapeOf = remembered((analysis: Analysis, node: t.Node): Shape => {
  const cast = castType(analysis, node);
  return rather(ownShape(analysis, node), cast && typeShape(analysis, cast, node));
});

const sharedMember = rememberedByName((_, receiver: Shape, name) => memberOf(receiver, name));
/** The object, or one that inherits from it. */
const thisOf = remembered((_, structure: Structure): Shape => ({ kind: "structure", structure, exact: false }));

function ownShape(analysis: Analysis, node: t.Node): Shape {
  const of = (inner: t.Node): Shape => shapeOf(analysis, inner);
  if (isExportsObject(node, analysis.scopes)) return { kind: "module", facts: analysis.home };
  switch (node.type) {
    case "Identifier":
    case "JSXIdentifier": {
      if (node.name === "this") return thisShape(analysis, node);
      const binding = analysis.scopes.bindingOf(node);
      return binding ? bindingShape(analysis, binding) : node.name === "undefined" ? NOTHING : FOREIGN;
    }
    case "ThisExpression":
      return thisShape(analysis, node);
    case "Super":
      return inheritedShape(analysis, node);
    case "MemberExpression":
    case "OptionalMemberExpression": {
      const name = accessKey(analysis, node);
      if (name === undefined) return derived("element", of(node.object));
      if (name === "constructor" && node.object.type === "ThisExpression")
        return constructorShape(analysis, node.object);
      return globalNamedBy(analysis, node) ? UNKNOWN : sharedMember(analysis, receiverShape(analysis, node), name);
    }
    case "JSXMemberExpression":
      return memberOf(of(node.object), node.property.name);
    case "CallExpression":
    case "OptionalCallExpression":
    case "ImportExpression":
      return callShape(analysis, node);
    case "NewExpression":
      return analysis.scopes.isGlobal(node.callee, "Proxy") ? UNKNOWN : derived("instance", of(node.callee));
    case "AwaitExpression":
      return derived("awaited", of(node.argument));
    case "ObjectExpression":
    case "ClassExpression":
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return exactly(structureOf(analysis, node));
    case "ArrayExpression":
      return ANY_ARRAY;
    case "NullLiteral":
      return NOTHING;
    case "UnaryExpression":
      return node.operator === "void" ? NOTHING : PRIMITIVE;
    case "RegExpLiteral":
    case "JSXElement":
    case "JSXFragment":
    case "MetaProperty":
      return node.type === "MetaProperty" && node.meta.name === "new" ? UNKNOWN : OPAQUE;
    case "ConditionalExpression":
      return either([of(node.consequent), of(node.alternate)]);
    case "LogicalExpression":
      return node.operator === "&&" ? of(node.right) : either([of(node.left), of(node.right)]);
    case "SequenceExpression":
      return of(node.expressions.at(-1)!);
    case "AssignmentExpression":
      return isLogicalAssignment(node) ? either([of(node.left), of(node.right)]) : storedShape(analysis, node);
    case "TSAsExpression":
    case "TSTypeAssertion":
      return t.isTSTypeReference(node.typeAnnotation) && pathOf(node.typeAnnotation.typeName) === "const"
        ? of(node.expression)
        : rather(of(node.expression), typeShape(analysis, node.typeAnnotation, node));
    default:
      if (isWrapper(node)) return of(node.expression);
      return t.isLiteral(node) || t.isBinaryExpression(node) || t.isUpdateExpression(node) ? PRIMITIVE : UNKNOWN;
  }
}

/** The `player` of `window.player`: programs keep their own objects on the global object too. */
export function globalNamedBy(analysis: Analysis, node: t.Node): string | undefined {
  if (!isAccess(node) || receiverShape(analysis, node) !== FOREIGN) return undefined;
  const name = GLOBAL_OBJECTS.includes(pathOf(node.object) ?? "") ? accessKey(analysis, node) : undefined;
  return name === undefined || isKnownGlobal(name) ? undefined : name;
}

function isLogicalAssignment({ operator }: t.AssignmentExpression): boolean {
  return /^(\?\?|\|\||&&)=$/.test(operator);
}

/** What an assignment puts into its target, if it puts anything. */
export function storedShape(analysis: Analysis, node: t.AssignmentExpression): Shape {
  return node.operator === "=" || isLogicalAssignment(node) ? shapeOf(analysis, node.right) : PRIMITIVE;
}

/** `this.constructor` in an instance's method: its class, or one below it. */
function constructorShape(analysis: Analysis, self: t.Node): Shape {
  const owner = ownerOfThis(analysis, self);
  if (owner?.side !== "instance") return UNKNOWN;
  return thisOf(analysis, structureOf(analysis, owner.node));
}

/** Where a member is looked up: for `x.#name` that is the class which declares the name, whatever `x` is. */
export function receiverShape(analysis: Analysis, access: Access): Shape {
  return access.property.type === "PrivateName"
    ? privateNameShape(analysis, access.property)
    : shapeOf(analysis, access.object);
}

export function privateNameShape(analysis: Analysis, name: t.PrivateName): Shape {
  const owner = privateOwner(analysis, name);
  return owner ? exactly(ownedStructure(analysis, owner)) : UNKNOWN;
}

function callShape(analysis: Analysis, call: Call | t.ImportExpression): Shape {
  const module = loadedModule(analysis, call);
  if (module) return module.kind === "import" && module.by === "import" ? { kind: "promise", of: module } : module;
  if (call.type === "ImportExpression") return UNKNOWN;
  const callee = unwrap(call.callee);
  const shape = shapeOf(analysis, callee);
  const [first] = call.arguments;
  if (isAccess(callee) && keepsFulfilment(callee, first)) {
    const promise = shapeOf(analysis, callee.object);
    if (promise.kind === "promise") return promise;
  }
  // React's wrappers give a component that takes the same props.
  if (first && WRAPS_COMPONENT.test(pathOf(callee) ?? "") && shape.kind === "member")
    return rather(derived("result", shape), shapeOf(analysis, first));
  if (shape !== FOREIGN) {
    const isBound = isAccess(callee) && accessedName(callee) === "bind";
    return isBound ? rather(derived("result", shape), shapeOf(analysis, callee.object)) : derived("result", shape);
  }
  const path = pathOf(callee) ?? "";
  if (first && RETURNS_ITS_ARGUMENT.test(path)) return shapeOf(analysis, first);
  if (path === "Object.assign" && first && ownerNamedBy(analysis, first)) return shapeOf(analysis, first);
  if (path === "Promise.all" && first?.type === "ArrayExpression" && first.elements.every((x) => t.isExpression(x))) {
    const items = first.elements.map((item) => derived("awaited", shapeOf(analysis, item)));
    return { kind: "promise", of: { kind: "array", element: either(items), items } };
  }
  return resultOfGlobal(path);
}

/** `.finally(…)`, and a `.catch(…)` that gives no other object. */
function keepsFulfilment(callee: Access, handler: t.Node | undefined): boolean {
  if (accessedName(callee) !== "catch" || !t.isFunction(handler)) return accessedName(callee) === "finally";
  const givesNothing = (node: t.Node | null | undefined): boolean =>
    !node || t.isNullLiteral(node) || t.isIdentifier(node, { name: "undefined" });
  const { body } = handler;
  return t.isBlockStatement(body)
    ? returnsOf(body).every(({ argument }) => givesNothing(argument))
    : givesNothing(body);
}

export function thisShape(analysis: Analysis, node: t.Node): Shape {
  const binder = thisBinder(analysis, node);
  const declared = binder && t.isFunction(binder) ? declaredThis(analysis, binder) : undefined;
  if (declared) return thisOfTargets(analysis, binder!) ?? typeShape(analysis, declared, binder!);
  const owner = ownerOfThis(analysis, node);
  return owner ? thisOf(analysis, ownedStructure(analysis, owner)) : UNKNOWN;
}

/** An owner's body runs only in the methods that pick it, so its `this` is theirs, and not just anything that fits. */
function thisOfTargets(analysis: Analysis, fn: t.Node): Shape | undefined {
  const owners = [...swapsIn(analysis).swaps.values()]
    .filter(({ choices }) => choices.some(({ owner }) => "fn" in owner && owner.fn === fn))
    .map((target) => ownerOfThis(analysis, target.fn.body));
  if (owners.length === 0 || owners.includes(undefined)) return undefined;
  return either(owners.map((owner) => thisOf(analysis, ownedStructure(analysis, owner!))));
}

export function declaredThis(analysis: Analysis, fn: t.Function): t.Node | undefined {
  const [first] = fn.params;
  const annotation = t.isIdentifier(first, { name: "this" }) ? first.typeAnnotation : undefined;
  return annotation ?? documentedType(analysis, fn, ["this"]);
}

/** What `super` means at or inside a class member. */
export function inheritedShape(analysis: Analysis, node: t.Node): Shape {
  const owner = ownerOfThis(analysis, node);
  if (!owner || !t.isClass(owner.node) || !owner.node.superClass) return UNKNOWN;
  const parent = shapeOf(analysis, owner.node.superClass);
  return owner.side === "instance" ? derived("instance", parent) : parent;
}
