import * as t from "@babel/types";
import { describe, pathOf } from "../../syntax/describe";
import { type Access, type Call, isAccess, isWrapper, patternTargets, unwrap } from "../../syntax/nodes";
import { accessOf } from "../../syntax/roles";
import { type Analysis, remembered, rememberedAlongChains } from "../analysis/analysis";
import { loadedModule } from "../analysis/modules";
import { isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { ALWAYS, and, type Condition, every, NEVER, not, or, some, step } from "../conditions/condition";
import { derived } from "../facts";
import { privateNameShape, receiverShape, shapeOf } from "../shapes/expressions";
import { accessKey } from "../shapes/keys";
import { referenceAbsent } from "./bindings";
import { hasEarlierWork, isSkippedLink, methodOf, receiverOf } from "./chains";
import { contextOf, isEquality, isNothing, isReference, previousLink, throwsOnNothing, wrapped } from "./context";
import { classAbsent, functionAbsent } from "./declarations";
import { stubbed, stubbedParts } from "./reachability";
import { denial, isResult } from "./results";
import { cut, isOptionalValue, droppedUse } from "./slots";
import { sourceHas, sourceOf } from "./sources";
import { idle } from "./statements";
import { silent, truthOf } from "./truth";

/**
 * When an expression is absent, so that what surrounds it must deal with that. Where its value is discarded, it is
 * absent only when none of it is left to run.
 *
 *     volume() * 2        absent with `volume`
 *     volume() ?? 0       never: the operator takes the absence
 *     if (play)           never: a probe, which folds to false
 *     show(eq?.name)      never: the chain ends, and is undefined
 */
export const absent = remembered((analysis: Analysis, node: t.Node): Condition => {
  if (isWrapper(node)) return absent(analysis, node.expression);
  const context = contextOf(analysis, node);
  let gone = context === "test" ? isResult(analysis, node) : lacking(analysis, node);
  if (context === "discarded" && gone !== NEVER) gone = and(gone, not(hasEarlierWork(analysis, node)));
  const ends = cut(analysis, node);
  const own = ends === NEVER ? gone : takesAbsence(analysis, node) ? or(gone, ends) : and(gone, not(ends));
  const replaced = own === NEVER ? NEVER : stubbed(analysis, stubbedParts(analysis).get(wrapped(analysis, node)));
  return or(and(own, not(replaced)), isReference(node) ? droppedUse(analysis, node) : NEVER);
});

/** Where an `undefined` would do nothing but stand in the output. */
function takesAbsence(analysis: Analysis, expression: t.Node): boolean {
  const node = wrapped(analysis, expression);
  const parent = analysis.parentOf(node);
  if (previousLink(parent) === node) return false;
  if (t.isLogicalExpression(parent) && parent.left === node && parent.operator !== "&&")
    return contextOf(analysis, node) !== "test";
  // The midst of `a ?? b ?? c`.
  if (
    t.isLogicalExpression(parent, { operator: "??" }) &&
    t.isLogicalExpression(analysis.parentOf(parent), { operator: "??", left: parent })
  )
    return true;
  return keepsSurvivors(analysis, node) || throwsOnNothing(analysis, node);
}

/** When code only asks whether a thing is there, and it is not. */
export function isProbe(analysis: Analysis, node: t.Node): Condition {
  if (contextOf(analysis, node) !== "test" || lacking(analysis, node) === NEVER) return NEVER;
  return and(lacking(analysis, node), not(isResult(analysis, node)));
}

/** When an expression needs something that the device lacks, whatever its place makes of that. */
export const lacking = rememberedAlongChains((analysis: Analysis, node: t.Node): Condition => {
  const of = (inner: t.Node | null | undefined): Condition => (inner ? absent(analysis, inner) : NEVER);
  if (isWrapper(node)) return lacking(analysis, node.expression);
  if (isReference(node)) return missing(analysis, node);
  const module = loadedModule(analysis, node);
  if (module) return isModuleAbsent(analysis, module);
  switch (node.type) {
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      if (node.callee.type === "Super") return NEVER;
      return some([
        of(node.callee),
        argumentsAbsent(analysis, node),
        lazyAbsent(analysis, node),
        idleLoad(analysis, node),
      ]);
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
      return and(
        or(of(node.left), of(node.right)),
        not(brandAbsent(analysis, node)),
        not(missingConstant(analysis, node)),
      );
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
  const name = accessKey(analysis, access);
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

/** A call that `otherwise` answers needs no arguments, and nor does a link that drops out of its chain. */
function argumentsAbsent(analysis: Analysis, call: Call | t.NewExpression): Condition {
  const gone = some(call.arguments.map((argument) => absent(analysis, argument)));
  if (gone === NEVER || t.isNewExpression(call)) return gone;
  return and(gone, not(sourceHas(analysis, sourceOf(analysis, call), "stub")), not(isSkippedLink(analysis, call)));
}

/** When `kind === Kind.Absent` is false, as nothing can be what is not there. The other side is still evaluated. */
export function missingConstant(analysis: Analysis, node: t.BinaryExpression): Condition {
  if (!isEquality(node.operator)) return NEVER;
  const isConstant = (side: t.Node): boolean =>
    isReference(side) && (t.isIdentifier(unwrap(side)) || /(^|\.)[A-Z][^.]*(\.[^.]+)?$/.test(pathOf(side) ?? ""));
  const isPlain = (side: t.Node): boolean => t.isLiteral(unwrap(side)) || isNothing(analysis, side);
  if (isPlain(node.left) || isPlain(node.right)) return NEVER;
  const isGone = (side: t.Node, other: t.Node): Condition =>
    isConstant(side) && lacking(analysis, side) !== NEVER
      ? and(lacking(analysis, side), not(isResult(analysis, side)), not(absent(analysis, other)))
      : NEVER;
  return or(isGone(node.right, node.left), isGone(node.left, node.right));
}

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

/** `import("./mixer.js").then(…)` need not fetch the module when nothing is left to do with it. */
function idleLoad(analysis: Analysis, call: Call | t.NewExpression): Condition {
  const [handler] = call.arguments;
  const isLoad = methodOf(call) === "then" && loadedModule(analysis, receiverOf(call) ?? call) !== undefined;
  if (!isLoad || !t.isFunction(handler) || handler.params.length === 0 || !t.isBlockStatement(handler.body))
    return NEVER;
  const isIdle = idle(analysis, handler.body);
  return isIdle === ALWAYS ? NEVER : isIdle;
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
  return or(and(left, not(isGuessed(analysis, node))), and(nothingFollows, or(left, silent(analysis, node.left))));
}

function conditionalAbsent(analysis: Analysis, node: t.ConditionalExpression): Condition {
  const [consequent, alternate] = [absent(analysis, node.consequent), absent(analysis, node.alternate)];
  const { truthy, falsy } = truthOf(analysis, node.test);
  const noBranch = or(and(truthy, consequent), and(falsy, alternate), and(consequent, alternate));
  const noTest = keepsSurvivors(analysis, node) ? silent(analysis, node.test) : ALWAYS;
  const isLeftEmpty = keepsSurvivors(analysis, node) ? NEVER : isOptionalValue(analysis, node);
  return or(and(absent(analysis, node.test), not(isGuessed(analysis, node))), and(noBranch, noTest, not(isLeftEmpty)));
}

/** When `!isX() && work()` or `isX() ? a() : b()` stands for an `if` that would be refused. */
export function isGuessed(analysis: Analysis, node: t.LogicalExpression | t.ConditionalExpression): Condition {
  const [test, first, second] = "test" in node ? [node.test, node.consequent, node.alternate] : [node.left, node.right];
  if (!keepsSurvivors(analysis, node) || absent(analysis, test) === NEVER) return NEVER;
  const stays = (branch: t.Node | undefined): Condition =>
    isNothing(analysis, branch) || t.isBooleanLiteral(branch) || t.isStringLiteral(branch, { value: "" })
      ? NEVER
      : not(absent(analysis, branch!));
  return or(and(denial(analysis, test), stays(first)), and(absent(analysis, test), stays(second)));
}

/** Whether an operator can lose one side and still run the other, since nothing needs its value. */
export function keepsSurvivors(analysis: Analysis, node: t.Node): boolean {
  return ["discarded", "jsx child"].includes(contextOf(analysis, node));
}
