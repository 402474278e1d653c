import * as t from "@babel/types";
import { accessedName, isAccess, isCall, memberName, parametersOf, unwrap } from "../../syntax/nodes";
import { type Binding, type Declaration, inSpace } from "../../syntax/scopes";
import { type Analysis, recursiveShape } from "../analysis/analysis";
import { importedBy, importShape } from "../analysis/modules";
import { ANY_ARRAY, derived, either, exactly, memberOf, NOTHING, PRIMITIVE, rather, UNKNOWN } from "../facts";
import type { Shape } from "../facts";
import { VISITS_ELEMENTS } from "./builtins";
import { shapeOf } from "./expressions";
import { documentedType } from "./jsdoc";
import { structureOf } from "./structures";
import { declaredShape, entityShape, typeShape } from "./types";

/** What a name holds: all that is ever put into it, or else what is declared for it. */
export const bindingShape = recursiveShape((analysis, binding: Binding): Shape => {
  const declarations = binding.declarations.filter(({ space }) => inSpace(space, "value"));
  const writes = binding.references.filter(({ access }) => access === "write" || access === "update");
  if (declarations.length === 0) return UNKNOWN;
  const merged = declarations.every(({ kind }) => kind === "var") ? declarations : [mainDeclaration(declarations)];
  const held = merged.map((declaration) => declarationShape(analysis, declaration));
  if (writes.length === 0) return either(held);
  const { id, node } = declarations[0]!;
  const assigned = writes.map((write) => {
    const parent = analysis.parentOf(write.id);
    return parent.type === "AssignmentExpression" ? shapeOf(analysis, parent) : UNKNOWN;
  });
  return declaredShape(analysis, id!, node) ?? either([...held, ...assigned]);
});

/** Of overloads the one with a body, and of a namespace and its function or class, the latter. */
function mainDeclaration(declarations: Declaration[]): Declaration {
  const hasBody = ({ kind, node }: Declaration): boolean => kind !== "namespace" && node.type !== "TSDeclareFunction";
  return declarations.findLast(hasBody) ?? declarations[0]!;
}

function declarationShape(analysis: Analysis, { kind, id, node }: Declaration): Shape {
  switch (kind) {
    case "function":
    case "class":
    case "self":
    case "enum":
    case "namespace":
      return exactly(structureOf(analysis, node));
    case "import": {
      const imported = importedBy(analysis, node);
      if (imported) return importShape(imported.module, imported.name, "read");
      return entityShape(analysis, (node as t.TSImportEqualsDeclaration).moduleReference, node, "value");
    }
    case "enum member":
      return PRIMITIVE;
    default:
      return patternShape(analysis, id!);
  }
}

/** The value that a pattern, or a name in one, receives. */
export function patternShape(analysis: Analysis, pattern: t.Node): Shape {
  const parent = analysis.parentOf(pattern);
  switch (parent.type) {
    case "VariableDeclarator":
      return rather(initialShape(analysis, parent), declaredShape(analysis, pattern, parent));
    case "ObjectProperty": {
      const name = memberName(parent);
      return name === undefined ? UNKNOWN : memberOf(patternShape(analysis, analysis.parentOf(parent)), name);
    }
    case "ArrayPattern":
      return memberOf(patternShape(analysis, parent), String((parent.elements as t.Node[]).indexOf(pattern)));
    case "AssignmentPattern": {
      const given = ownType(analysis, pattern);
      return given ?? either([patternShape(analysis, parent), shapeOf(analysis, parent.right)]);
    }
    case "RestElement":
      return ownType(analysis, parent) ?? (t.isObjectPattern(analysis.parentOf(parent)) ? UNKNOWN : ANY_ARRAY);
    case "AssignmentExpression":
      return shapeOf(analysis, parent.right);
    default:
      return ownType(analysis, pattern) ?? (t.isFunction(parent) ? passedShape(analysis, parent, pattern) : UNKNOWN);
  }
}

function initialShape(analysis: Analysis, declarator: t.VariableDeclarator): Shape {
  if (declarator.init) return shapeOf(analysis, declarator.init);
  const declaration = analysis.parentOf(declarator) as t.VariableDeclaration;
  const loop = analysis.parentOf(declaration);
  if (loop.type === "ForOfStatement") return derived("element", shapeOf(analysis, loop.right));
  if (loop.type === "ForInStatement") return PRIMITIVE;
  return declaration.declare ? UNKNOWN : NOTHING;
}

/** A parameter's own type, or the one that its function's `@param` gives it. */
function ownType(analysis: Analysis, pattern: t.Node): Shape | undefined {
  const own = "typeAnnotation" in pattern || pattern.leadingComments ? declaredShape(analysis, pattern) : undefined;
  if (own || pattern.type !== "Identifier") return own;
  const outer = analysis.parentOf(pattern);
  const fn = outer.type === "AssignmentPattern" ? analysis.parentOf(outer) : outer;
  const type = t.isFunction(fn) ? documentedType(analysis, fn, ["param", "arg", "argument"], pattern.name) : undefined;
  return type && typeShape(analysis, type, pattern);
}

/** What `promise.then(callback)` and `array.forEach(callback)` pass. */
function passedShape(analysis: Analysis, fn: t.Function, parameter: t.Node): Shape {
  const call = analysis.parentOf(fn);
  const callee = isCall(call) && call.arguments[0] === fn ? unwrap(call.callee) : undefined;
  if (!callee || !isAccess(callee) || parametersOf(fn)[0] !== parameter) return UNKNOWN;
  const method = accessedName(callee) ?? "";
  const receiver = shapeOf(analysis, callee.object);
  if (method === "then") return derived("fulfilled", receiver);
  return VISITS_ELEMENTS.has(method) ? derived("element", receiver) : UNKNOWN;
}
