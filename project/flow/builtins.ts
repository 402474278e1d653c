/* What the language's own functions, and React's hooks, do with a value that a trace follows. */
import * as t from "@babel/types";
import { pathOf } from "../../syntax/describe";
import { type Call, isAccess, isCall, memberName, stringValue, unwrap } from "../../syntax/nodes";
import { LOOKS_UP } from "../../syntax/registries";
import { methodOf, promiseResolvedBy } from "../absence/chains";
import { resultProves } from "../absence/proofs";
import type { Analysis } from "../analysis/analysis";
import { functionsFor } from "./calls";
import { ADDS, ONE_ELEMENT } from "./collections";
import { isCovered } from "./copies";
import { follow } from "./expressions";
import { holds } from "./holders";
import { listedBy, maySpell } from "./keys";
import { bind } from "./names";
import {
  awaited,
  behindAny,
  CONTEXT,
  EACH,
  entryOf,
  HELD,
  held,
  isIndex,
  isIterator,
  isKey,
  keyOfEntry,
  type Path,
  promised,
  RESULT,
  type Tracer,
  unmadeKey,
} from "./tracer";

const VISITS = /^(forEach|map|flatMap|filter|find|findLast|findIndex|some|every|sort|toSorted)$/;
const SAME_LIST = /^(filter|slice|splice|concat|sort|toSorted|reverse|toReversed|values)$/;
/** These throw unless their first argument is there. */
const NEEDS_ARGUMENT =
  /^(Object\.(keys|values|entries|assign|fromEntries|hasOwn|define\w+|get\w+)|Reflect\.\w+|Array\.from|JSON\.parse|Promise\.(all\w*|race|any)|Proxy|URL|BigInt)$/;
const ITERATES = /^((Weak)?(Set|Map)|Promise\.(all\w*|race|any)|Array\.from|Object\.fromEntries)$/;
const ONLY_LOOKS =
  /^(console\.\w+|Boolean|String|Number|Array\.isArray|Object\.(keys|hasOwn|is|getOwnPropertyNames)|expect|assert(\.\w+)?)$|\.(includes|indexOf|has|delete|hasOwnProperty)$/;
const GIVES_BACK =
  /^(Object\.(freeze|seal|assign|create)|structuredClone|Promise\.all|Array\.from|(Weak)?Set|(React\.)?(useCallback|memo|forwardRef))$/;

/** A method is called on what holds the value. Says whether it is one that we know. */
export function followMethod(tracer: Tracer, analysis: Analysis, call: Call, method: string, path: Path): boolean {
  const give = (next: Path): void => tracer.take(follow, analysis, call, next);
  const visit = (rest: Path, position: number): void => {
    const callbacks = call.arguments[0] ? functionsFor(tracer, analysis, unwrap(call.arguments[0])) : [];
    if (!callbacks) tracer.lose();
    for (const { analysis: there, node } of callbacks ?? [])
      if (t.isFunction(node) && node.params[position]) tracer.take(bind, there, node.params[position], rest);
  };
  if (method === "then") visit(awaited(path), 0);
  else if (method === "catch" || method === "finally") give(path);
  else if (path[0] === RESULT && /^(call|apply|bind)$/.test(method)) give(method === "bind" ? path : path.slice(1));
  else if (LOOKS_UP.test(method) && path[0] === entryOf(stringValue(call.arguments[0]) ?? "\0")) give(path.slice(1));
  else if (method === "get" && mayNameEntry(analysis, call, path)) {
    tracer.trace.computed.add(call);
    give(path.slice(1));
  } else if (!isIndex(path[0])) return false;
  const rest = isIndex(path[0]) ? behindAny(path) : undefined;
  if (!rest) return true;
  if (VISITS.test(method) || method === "reduce") visit(rest, method === "reduce" ? 1 : 0);
  if (/^(filter|find|findLast)$/.test(method) && isSiftedOut(analysis, call.arguments[0], rest)) return true;
  if (SAME_LIST.test(method)) give([EACH, ...rest]);
  if (ONE_ELEMENT.test(method)) give(rest);
  if (method === "next") give(["value", ...rest]);
  if (method === "entries") give([EACH, "1", ...rest]);
  return true;
}

/** `parts.get(name)`, for a key that is not one of the map's own. */
function mayNameEntry(analysis: Analysis, { arguments: [key] }: Call, path: Path): boolean {
  const name = keyOfEntry(path[0]);
  return !!key && name !== undefined && maySpell(analysis, key, name) && listedBy(analysis, key).length === 0;
}

/** Whether a callback lets no element pass that is missing, or lacks the member. One that is not in place is trusted. */
function isSiftedOut(analysis: Analysis, callback: t.Node | undefined, [name, rest]: Path): boolean {
  if (name === undefined || name === HELD) return true;
  if (rest !== undefined && rest !== HELD) return false;
  const [element] = t.isFunction(callback) ? callback.params : [];
  const part = t.isObjectPattern(element) ? element.properties.find((one) => memberName(one) === name) : undefined;
  const member = t.isIdentifier(element)
    ? t.memberExpression(t.identifier(element.name), t.stringLiteral(name), true)
    : t.isObjectProperty(part)
      ? part.value
      : undefined;
  return !t.isFunction(callback) || (!!member && resultProves(analysis, callback, true, member));
}

/** The value is in an argument of a function that is not the project's. Says whether it is one that we know. */
export function followBuiltin(
  tracer: Tracer,
  analysis: Analysis,
  call: Call | t.NewExpression,
  index: number,
  path: Path,
): boolean {
  const callee = standardName(pathOf(call.callee) ?? "");
  const method = methodOf(call) ?? "";
  const rest = behindAny(path);
  const give = (next: Path | undefined | false): true => {
    if (next) tracer.take(follow, analysis, call, next);
    return true;
  };
  if (path.length === 0 && index === 0 && NEEDS_ARGUMENT.test(callee))
    return (tracer.note("needs", analysis, call.arguments[0]!), true);
  if (isIterator(path) && index === 0 && ITERATES.test(callee))
    return (tracer.note("needs", analysis, call.arguments[0]!), true);
  if (
    callee === "Object.assign" &&
    index === 0 &&
    path.length === 1 &&
    call.arguments.some((one) => hasKey(one, path[0]!))
  )
    tracer.note("writes", analysis, call);
  if (callee === "Reflect.get" && index === 0 && isKey(path[0]) && call.arguments[1])
    return give(maySpell(analysis, call.arguments[1], path[0]!) && path.slice(1));
  // A text may be parsed again anywhere.
  if (callee === "JSON.stringify" && path.length > 0) tracer.lose();
  if (ONLY_LOOKS.test(callee) || callee === "JSON.stringify") return give(isParsedAgain(analysis, call) && path);
  if (callee === "JSON.parse") return give(isCall(unwrap(call.arguments[0]!)) && path);
  const promise = promiseResolvedBy(analysis, call.callee);
  if (promise) return (tracer.take(follow, analysis, promise, promised(path)), true);
  if (callee === "Object.assign" && index > 0) {
    // Whatever the target has by that name shows where this source lacks it.
    if (path.length === 1 && isCovered(tracer, analysis, call.arguments, index, path[0]!)) return (tracer.lose(), true);
    if (path.length > 0) tracer.take(holds, analysis, unwrap(call.arguments[0]!), path);
    return give(path.length > 0 && path);
  }
  if (/(^|\.)defineProperty$/.test(callee) && index === 2 && (path[0] === "value" || path[0] === "get")) {
    const inner = path.slice(path[0] === "get" && path[1] === RESULT ? 2 : 1);
    // Under a key that is not known, any reader of the object may meet it.
    if (inner.length === 0 && stringValue(call.arguments[1]) === undefined) tracer.note("needs", analysis, call);
    const defined = [stringValue(call.arguments[1]) ?? EACH, ...held(inner)];
    tracer.take(holds, analysis, unwrap(call.arguments[0]!), defined);
    return give(defined);
  }
  if (callee === "Promise.resolve") return give(promised(path));
  if (GIVES_BACK.test(callee)) return give(path);
  if (callee === "Object.values") return give(rest && [EACH, ...rest]);
  if (callee === "Object.entries") return give(rest && [EACH, "1", ...rest]);
  if (/^((Weak)?Map|Object\.fromEntries)$/.test(callee)) {
    const key = callee === "Object.fromEntries" ? keyOfPair(call.arguments[0], Number(path[0])) : undefined;
    return give(path[1] === "1" && [key ?? EACH, ...path.slice(2)]);
  }
  if (/(^|\.)useMemo$/.test(callee)) return give(path[0] === RESULT && path.slice(1));
  if (/(^|\.)createContext$/.test(callee)) return give([CONTEXT, ...path]);
  if (/(^|\.)use(Context)?$/.test(callee) && path[0] === CONTEXT) return give(path.slice(1));
  // A component merges what it is given into its state, where a member that is left out stays as it was.
  if (method === "setState" && index === 0 && path.length === (path[0] === RESULT ? 2 : 1)) return true;
  const state = stateSetBy(analysis, call.callee);
  if (state) return (tracer.take(bind, analysis, state, path[0] === RESULT ? path.slice(1) : path), true);
  if (/(^|\.)useRef$/.test(callee)) return give(["current", ...path]);
  if (/(^|\.)useState$/.test(callee)) return give(["0", ...(path[0] === RESULT ? path.slice(1) : path)]);
  if (path[0] === RESULT && method === "then") return give(promised(path.slice(1)));
  if (path[0] === RESULT && method === "reduce") return give(path.slice(1));
  if (path[0] === RESULT && method === "flatMap")
    return give(isIndex(path[1]) ? path.slice(1) : [EACH, ...held(path.slice(1))]);
  if (path[0] === RESULT && VISITS.test(method)) return give(method === "map" && [EACH, ...held(path.slice(1))]);
  if (method === "concat") return give(isIndex(path[0]) ? rest && [EACH, ...rest] : [EACH, ...path]);
  const access = unwrap(call.callee);
  if (!ADDS.test(method) || !isAccess(access)) return false;
  const key = method === "set" && index === 1 ? stringValue(call.arguments[0]) : undefined;
  const unmade = unmadeKey(path);
  if (unmade !== undefined) {
    if (method === "set" && index === 1) tracer.take(holds, analysis, unwrap(access.object), [entryOf(unmade)]);
  } else if (path.length > 0 || /^(push|unshift)$/.test(method))
    tracer.take(holds, analysis, unwrap(access.object), [EACH, ...held(path)]);
  else if (key !== undefined) tracer.take(holds, analysis, unwrap(access.object), [entryOf(key), HELD]);
  return true;
}

/** Code keeps `Object.assign` and its like under their bare names, or takes them from lodash. */
function standardName(callee: string): string {
  const name = /^(?:_\.|\$\.)?(assign|extend|keys|values|entries|freeze|fromEntries)$/.exec(callee)?.[1];
  return name ? `Object.${name === "extend" ? "assign" : name}` : callee;
}

/** The `state` of `const [state, setState] = useState(…)`. */
function stateSetBy({ scopes }: Analysis, setter: t.Node): t.Node | null | undefined {
  const { id, node } = scopes.bindingOf(setter)?.declarations[0] ?? {};
  if (!t.isVariableDeclarator(node) || !t.isArrayPattern(node.id) || node.id.elements[1] !== id) return undefined;
  return t.isCallExpression(node.init) && /(^|\.)useState$/.test(pathOf(node.init.callee) ?? "")
    ? node.id.elements[0]
    : undefined;
}

function hasKey(record: t.Node, name: string): boolean {
  return t.isObjectExpression(record) && record.properties.some((part) => memberName(part) === name);
}

function isParsedAgain(analysis: Analysis, call: t.Node): boolean {
  const user = analysis.parentOf(call);
  return isCall(user) && pathOf(user.callee) === "JSON.parse";
}

function keyOfPair(pairs: t.Node | undefined, index: number): string | undefined {
  const pair = t.isArrayExpression(pairs) ? pairs.elements[index] : undefined;
  return t.isArrayExpression(pair) ? stringValue(pair.elements[0] ?? undefined) : undefined;
}
