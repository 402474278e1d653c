import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { type Access, type Call, isAccess, isCall, isWrapper, patternTargets, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { resolvedName } from "../../syntax/scopes";
import { type Analysis, remembered } from "../analysis/analysis";
import { loadedModule } from "../analysis/modules";
import { isCallable, isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { ALWAYS, and, type Condition, every, NEVER, not, or, some, step } from "../conditions/condition";
import { derived } from "../facts";
import { privateNameShape, receiverShape, shapeOf } from "../shapes/expressions";
import { referenceAbsent } from "./bindings";
import { contextOf, isReference } from "./context";
import { classAbsent, functionAbsent } from "./declarations";
import { silent, truthOf } from "./truth";
import { valuelessUse } from "./valueless";

/**
 * When an expression is absent, so that what surrounds it must deal with that. Where its value is discarded, it is
 * absent only when none of it is left to run.
 *
 *     volume() * 2        absent with `volume`
 *     volume() ?? 0       never: the operator takes the absence
 *     if (play)           never: a probe, which folds to false
 */
export const absent = remembered((analysis: Analysis, node: t.Node): Condition => {
  const of = (inner: t.Node | null | undefined): Condition => (inner ? absent(analysis, inner) : NEVER);
  if (isWrapper(node)) return of(node.expression);
  if (isReference(node))
    return or(and(missing(analysis, node), not(probed(analysis, node))), valuelessUse(analysis, node));
  const module = loadedModule(analysis, node);
  if (module) return isModuleAbsent(analysis, module);
  switch (node.type) {
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      if (node.callee.type === "Super") return NEVER;
      return some([...[node.callee, ...node.arguments].map(of), lazyAbsent(analysis, node)]);
    case "ImportExpression":
      return or(of(node.source), of(node.options));
    case "TemplateLiteral":
      return some(node.expressions.map(of));
    case "TaggedTemplateExpression":
      return or(of(node.tag), of(node.quasi));
    case "UnaryExpression":
      return node.operator === "typeof" && isReference(node.argument) ? NEVER : of(node.argument);
    case "UpdateExpression":
    case "AwaitExpression":
    case "YieldExpression":
    case "SpreadElement":
      return of(node.argument);
    case "BinaryExpression":
      return and(or(of(node.left), of(node.right)), not(brandAbsent(analysis, node)));
    case "AssignmentExpression":
      return or(isChained(analysis, node) ? NEVER : of(node.left), of(node.right));
    case "ObjectPattern":
    case "ArrayPattern":
      return some([...patternTargets(node), ...computedKeys(node)].map(of));
    case "LogicalExpression":
      return logicalAbsent(analysis, node);
    case "ConditionalExpression":
      return conditionalAbsent(analysis, node);
    case "SequenceExpression":
      return contextOf(analysis, node) === "discarded" ? every(node.expressions.map(of)) : of(node.expressions.at(-1));
    case "FunctionExpression":
    case "ArrowFunctionExpression":
      return functionAbsent(analysis, node);
    case "ClassExpression":
      return classAbsent(analysis, node);
    case "JSXElement":
      return ["jsx child", "discarded"].includes(contextOf(analysis, node)) ? tagAbsent(analysis, node) : NEVER;
    case "JSXExpressionContainer":
    case "JSXSpreadChild":
      return of(node.expression);
    default:
      return NEVER;
  }
});

/** When what a name or member access stands for is not there. */
export const missing = remembered((analysis: Analysis, expression: t.Node): Condition => {
  const node = unwrap(expression);
  if (isAccess(node)) return accessMissing(analysis, node);
  if (node.type !== "JSXMemberExpression") return referenceAbsent(analysis, node);
  const member = isMemberAbsent(analysis, shapeOf(analysis, node.object), node.property.name, "read");
  return or(missing(analysis, node.object), member);
});

function accessMissing(analysis: Analysis, access: Access): Condition {
  const name = resolvedName(access, analysis.scopes);
  const parts = or(absent(analysis, access.object), access.computed ? absent(analysis, access.property) : NEVER);
  if (name === undefined) return parts;
  const receiver = receiverShape(analysis, access);
  const use = accessOf(access, analysis.scopes.parents);
  return or(
    parts,
    use === "write" ? NEVER : isMemberAbsent(analysis, receiver, name, "read"),
    use === "read" ? NEVER : isMemberAbsent(analysis, receiver, name, "write"),
  );
}

/** When a missing reference is only being asked about: under `typeof`, or a function or class named in a test. */
export function probed(analysis: Analysis, reference: t.Node): Condition {
  if (contextOf(analysis, reference) !== "test" || missing(analysis, reference) === NEVER) return NEVER;
  const node = unwrap(reference);
  return isCalledSomewhere(analysis, node) ? ALWAYS : isCallable(analysis, shapeOf(analysis, node));
}

/** Tells a function from another value where its declaration does not, as with a package's export. */
function isCalledSomewhere(analysis: Analysis, node: t.Node): boolean {
  const binding = analysis.scopes.bindingOf(node);
  return binding !== undefined && isCalled(analysis, binding);
}

const isCalled = remembered((analysis: Analysis, binding: { references: { id: t.Node }[] }) =>
  binding.references.some(({ id }) => {
    const user = analysis.parentOf(id);
    return t.isJSXOpeningElement(user) || ((isCall(user) || t.isNewExpression(user)) && user.callee === id);
  }),
);

/** When `v instanceof X` or `#x in v` asks about something absent, and so is false. */
export function brandAbsent(analysis: Analysis, node: t.BinaryExpression): Condition {
  if (node.operator === "instanceof") return absent(analysis, node.right);
  if (node.left.type !== "PrivateName") return NEVER;
  return isMemberAbsent(analysis, privateNameShape(analysis, node.left), `#${node.left.id.name}`, "any");
}

/** React's `lazy(() => import("./Player"))` needs the default export, though it never names it. */
function lazyAbsent(analysis: Analysis, { callee, arguments: [loader] }: Call | t.NewExpression): Condition {
  if (!t.isFunction(loader) || !/(^|\.)lazy$/.test(pathOf(callee) ?? "")) return NEVER;
  return isMemberAbsent(
    analysis,
    derived("fulfilled", derived("result", shapeOf(analysis, loader))),
    "default",
    "read",
  );
}

export function tagAbsent(analysis: Analysis, element: t.JSXElement): Condition {
  const condition = missing(analysis, element.openingElement.name);
  return condition === NEVER
    ? NEVER
    : step(condition, analysis.cause(`${describe(element)} has an absent tag`, element));
}

/** In `a = b = value`, an absent target drops out and the others still get the value. */
export function isChained(analysis: Analysis, node: t.AssignmentExpression): boolean {
  const isLink = (link: t.Node): boolean => t.isAssignmentExpression(link, { operator: "=" });
  return isLink(node) && (isLink(node.right) || isLink(analysis.parentOf(node)));
}

function computedKeys(pattern: t.Node): t.Node[] {
  if (pattern.type === "ObjectProperty")
    return [...(pattern.computed ? [pattern.key] : []), ...computedKeys(pattern.value)];
  if (pattern.type === "AssignmentPattern") return computedKeys(pattern.left);
  if (pattern.type === "ArrayPattern")
    return pattern.elements.flatMap((element) => (element ? computedKeys(element) : []));
  return pattern.type === "ObjectPattern" ? pattern.properties.flatMap(computedKeys) : [];
}

function logicalAbsent(analysis: Analysis, node: t.LogicalExpression): Condition {
  const [left, right] = [absent(analysis, node.left), absent(analysis, node.right)];
  if (node.operator !== "&&") {
    const isIdle = right !== NEVER && contextOf(analysis, node) === "discarded" ? silent(analysis, node.left) : NEVER;
    return and(or(left, isIdle), right);
  }
  const { falsy } = truthOf(analysis, node.left);
  if (!keepsSurvivors(analysis, node)) return or(left, and(right, not(falsy)));
  // A falsy value that is no boolean may show among JSX children, so there only the right side decides.
  const nothingFollows = contextOf(analysis, node) === "discarded" ? or(right, falsy) : right;
  return or(left, and(nothingFollows, silent(analysis, node.left)));
}

function conditionalAbsent(analysis: Analysis, node: t.ConditionalExpression): Condition {
  const [consequent, alternate] = [absent(analysis, node.consequent), absent(analysis, node.alternate)];
  const { truthy, falsy } = truthOf(analysis, node.test);
  const noBranch = or(and(truthy, consequent), and(falsy, alternate), and(consequent, alternate));
  const noTest = keepsSurvivors(analysis, node) ? silent(analysis, node.test) : ALWAYS;
  return or(absent(analysis, node.test), and(noBranch, noTest));
}

/** Whether an operator can lose one side and still run the other, since nothing needs its value. */
export function keepsSurvivors(analysis: Analysis, node: t.Node): boolean {
  return ["discarded", "jsx child"].includes(contextOf(analysis, node));
}
