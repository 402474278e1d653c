import * as t from "@babel/types";
import type { Problem } from "../diagnostics";
import type { KeyedRule } from "../rules/types";
import { accessedName, isAccess, isCall, isWrapper, keyName, memberName, unwrap } from "../syntax/nodes";
import { accessOf } from "../syntax/roles";
import { type Binding, isWritten, type Scopes } from "../syntax/scopes";

/** What the config's `files` and `flags` say of one file, in the place of annotations. */
export interface ConfigTags {
  /** It exists only where all of these hold. */
  readonly existence: readonly KeyedRule[];
  /** The globals and dotted names that its text may read. */
  readonly globals: readonly KeyedRule[];
  /** The flags among its exports, and their members. */
  readonly exports: readonly KeyedRule[];
  /** It may load files by a pattern, of which `files` may take some away. */
  readonly hasPatterns?: boolean;
}

export const NO_CONFIG_TAGS: ConfigTags = { existence: [], globals: [], exports: [] };

const GLOBAL_OBJECT = /^(globalThis|window|self|global)\./;

/** A flag's name without its file: `default.tizen` for `src/browser.js#default.tizen`. */
export function pathOfFlag({ key }: KeyedRule): string {
  return key.slice(key.lastIndexOf("#") + 1);
}

export function spellFileRule({ key, rule }: KeyedRule): string {
  return `the config's "files" gives ${JSON.stringify(key)} the rule ${JSON.stringify(rule)}`;
}

export function spellFlag({ key, rule }: KeyedRule): string {
  return `the config's "flags" gives '${key}' the rule ${JSON.stringify(rule)}`;
}

/**
 * Each expression that reads a global flag, or one of the file's own: `__SOUND__`, `window.__SOUND__`, the `TV` of
 * `{ TV } = process.env`. Of a flag that is called, it is the call.
 */
export function findFlagReads(scopes: Scopes, { globals, exports }: ConfigTags): Map<t.Node, KeyedRule> {
  const reads = new Map<t.Node, KeyedRule>();
  if (globals.length > 0) {
    const follow = follower(scopes, globals, reads);
    for (const { id, binding, access } of scopes.references.values())
      if (access === "read" && (!binding || isAmbient(binding, scopes))) follow(id, id.name);
    if (globals.some(({ key }) => key.startsWith("import.meta.")))
      for (const node of scopes.ofType("MetaProperty")) follow(node, `${node.meta.name}.${node.property.name}`);
  }
  for (const flag of exports) {
    const [name, member] = pathOfFlag(flag).split(".") as [string, string?];
    const binding = exportedAs(name, scopes);
    const holder = binding?.declarations.at(-1)!.node;
    const value = holder?.type === "VariableDeclarator" && holder.init ? unwrap(holder.init) : holder;
    // The members of what is spelt out are found by its structure, under any name.
    if (!binding || (member && (t.isObjectExpression(value) || t.isClass(value)))) continue;
    const follow = follower(scopes, [flag], reads);
    for (const { id, access } of binding.references) {
      const isHandedOn = !member && t.isFunction(value) && !callOf(id, scopes);
      if (access === "read" && !isHandedOn) follow(id, name);
    }
  }
  return reads;
}

type Follow = (node: t.Node, path: string) => void;

/** Goes from an expression that stands for `path` on to the reads of flags that start with it. */
function follower(scopes: Scopes, flags: readonly KeyedRule[], reads: Map<t.Node, KeyedRule>): Follow {
  const byPath = new Map(flags.map((flag) => [pathOfFlag(flag).replace(GLOBAL_OBJECT, ""), flag]));
  const follow: Follow = (node, path) => {
    const flag = byPath.get(path.replace(GLOBAL_OBJECT, ""));
    const user = scopes.parentOf(node)!;
    if (flag) {
      if (accessOf(node, scopes.parents) === "read" && !isNamedOnly(user))
        reads.set(callOf(node, scopes) ?? node, flag);
    } else if (isWrapper(user)) follow(user, path);
    else if (isAccess(user) && user.object === node) follow(user, `${path}.${accessedName(user)}`);
    else if (user.type === "VariableDeclarator" && user.init === node) {
      for (const [binding, rest] of namesTakenBy(user.id, scopes)) {
        const isPrefix = flags.some((one) => `${pathOfFlag(one)}.`.startsWith(`${path}${rest}.`));
        if (isPrefix) for (const { id, access } of binding.references) if (access === "read") follow(id, path + rest);
      }
    }
  };
  return follow;
}

function callOf(callee: t.Node, scopes: Scopes): t.Node | undefined {
  const user = scopes.parentOf(callee)!;
  return isWrapper(user) ? callOf(user, scopes) : isCall(user) && user.callee === callee ? user : undefined;
}

function exportedAs(name: string, scopes: Scopes): Binding | undefined {
  const ids = (scopes.program.node as t.Program).body.flatMap((node): (t.Node | null | undefined)[] => {
    if (node.type === "ExportDefaultDeclaration" && name === "default")
      return [t.isFunctionDeclaration(node.declaration) ? node.declaration.id : unwrap(node.declaration)];
    if (node.type !== "ExportNamedDeclaration" || node.source) return [];
    if (node.declaration) return [t.getOuterBindingIdentifiers(node.declaration)[name]];
    return node.specifiers.map((one) =>
      t.isExportSpecifier(one) && keyName(one.exported) === name ? one.local : null,
    );
  });
  const id = ids.find((one) => t.isIdentifier(one));
  return id && scopes.bindingOf(id);
}

function isNamedOnly(user: t.Node): boolean {
  return user.type === "ExportSpecifier" || (user.type === "UnaryExpression" && user.operator === "delete");
}

function isAmbient({ declarations: [first] }: Binding, scopes: Scopes): boolean {
  const statement = scopes.parentOf(first!.node);
  return statement?.type === "VariableDeclaration" && statement.declare === true;
}

/** The unchanging names of `const env = …` and `const { TV } = …`, each with the path that it adds. */
function namesTakenBy(pattern: t.Node, scopes: Scopes): [Binding, string][] {
  if (pattern.type === "ObjectPattern") {
    return pattern.properties.flatMap((property) =>
      property.type === "ObjectProperty"
        ? namesTakenBy(property.value, scopes).map(([binding, rest]): [Binding, string] => [
            binding,
            `.${memberName(property)}${rest}`,
          ])
        : [],
    );
  }
  const binding = scopes.bindingOf(pattern.type === "AssignmentPattern" ? pattern.left : pattern);
  return binding && !isWritten(binding) ? [[binding, ""]] : [];
}

const SPELLINGS: Readonly<Record<string, boolean>> = { true: true, "1": true, false: false, "0": false };

/** What `process.env.TV === "true"` asks of a flag that used to be text. */
export function truthSpeltBy(literal: t.Node): boolean | undefined {
  const node = unwrap(literal);
  const isSpelt = node.type === "StringLiteral" || node.type === "NumericLiteral" || node.type === "BooleanLiteral";
  return isSpelt && Object.hasOwn(SPELLINGS, String(node.value)) ? SPELLINGS[String(node.value)] : undefined;
}

/** A flag becomes `true` or `false`, which would silently fail `=== "production"` and has no `.length`. */
export function misuseOf(read: t.Node, key: string, scopes: Scopes): Problem | undefined {
  let user = scopes.parentOf(read)!;
  while (isWrapper(user)) user = scopes.parentOf(user)!;
  // A global may have been the text of a variable of the environment, but an export is what it is.
  const isText = (node: t.Node | null | undefined): boolean =>
    (node?.type === "StringLiteral" || node?.type === "NumericLiteral") &&
    (key.includes("#") || truthSpeltBy(node) === undefined);
  const hasArguments = isCall(read) && read.arguments.length > 0;
  const isMisused =
    hasArguments ||
    (isAccess(user) && unwrap(user.object) === read) ||
    (user.type === "BinaryExpression" && /^[=!<>]=*$/.test(user.operator) && [user.left, user.right].some(isText)) ||
    (user.type === "SwitchStatement" && user.cases.some(({ test }) => test?.type === "StringLiteral"));
  if (!isMisused) return undefined;
  return {
    code: "flag-misused",
    message: `the flag '${key}' becomes true or false, but ${hasArguments ? "it takes arguments here" : "it is used here as a text or a number"}`,
    fix: `Take it out of the config's "flags", and write rule("…") or property("…") here.`,
  };
}
