import * as t from "@babel/types";
import { analyseScopes } from "../../../syntax/analyse-scopes";
import type { Binding, Scope, Scopes } from "../../../syntax/scopes";
import { frameOf } from "../decide/changes";
import { isAlias, scopesFrom } from "../tree";
import type { Variable, Variables } from "../variables";

/*
 * Picks a real name for each alias, outer scopes first. The user's variables go first and keep their names, unless
 * inlining has put one in the way of another. The others take the first of
 *
 *   name,  <function>_name,  inline_<function>_name,  inline_<function>_name_2, …
 *
 * that is not visible where they are declared.
 */

/** What a module wrapper or a later transform may have in scope. */
const RESERVED = ["arguments", "eval", "require", "module", "exports", "__dirname", "__filename"];

export function chooseNames(
  program: t.Program,
  variables: Variables,
  reserved: readonly string[],
): { names: ReadonlyMap<string, string>; scopes: Scopes } {
  const scopes = analyseScopes(program);
  const namer = new Namer(scopes, [...RESERVED, ...reserved]);
  const outerFirst = scopes.bindings
    .map((binding) => ({
      binding,
      variable: variables.named(binding.name)!,
      depth: [...scopesFrom(binding.scope)].length,
    }))
    .sort((a, b) => Number(isPinned(b.variable)) - Number(isPinned(a.variable)) || a.depth - b.depth);
  const waiting = outerFirst.filter(({ binding, variable }) => !namer.keep(binding, variable));
  for (const { binding, variable } of waiting) namer.choose(binding, variable);
  return { names: namer.names, scopes };
}

function isPinned({ claim }: Variable): boolean {
  return claim === "pinned";
}

interface ScopeNames {
  declared: Map<string, Variable["claim"]>;
  /** The names that are used inside and mean something outside. */
  passing: Set<string>;
  /** The last number that each name was given here, so that a thousand calls do not each count from 2. */
  numbers: Map<string, number>;
}

class Namer {
  readonly names = new Map<string, string>();
  private readonly globals: Set<string>;
  private readonly byScope = new Map<Scope, ScopeNames>();

  constructor(
    private readonly scopes: Scopes,
    reserved: readonly string[],
  ) {
    this.globals = new Set(reserved);
    for (const { id, binding, scope, access, space } of scopes.references.values()) {
      if (binding) continue;
      this.globals.add(id.name);
      if (space !== "type") this.pass(id.name, scope, undefined);
      if (isAlias(id.name) && access !== "type")
        throw new Error(`annocracy: inlining left '${id.name}' without its declaration`);
    }
  }

  keep(binding: Binding, { name, claim }: Variable): boolean {
    const keeps =
      claim === "pinned" ||
      (claim === "keeps" && !this.of(binding.scope).passing.has(name) && !this.isHidden(binding, name));
    if (keeps) this.give(binding, name, claim);
    return keeps;
  }

  choose(binding: Binding, variable: Variable): void {
    const isTag = binding.references.some(({ id }) => id.type === "JSXIdentifier");
    const styled = (text: string): string => {
      const name = text.replace(/[^\p{ID_Continue}$]/gu, "");
      return isTag ? name.charAt(0).toUpperCase() + name.slice(1) : name;
    };
    const { name, prefix } = variable;
    const wanted = (prefix === undefined ? [name] : [name, `${prefix}_${name}`, `inline_${prefix}_${name}`]).map(
      styled,
    );
    const around = this.scopesAffected(binding);
    const isFree = (candidate: string): boolean =>
      t.isValidIdentifier(candidate) &&
      !this.globals.has(candidate) &&
      !this.of(binding.scope).passing.has(candidate) &&
      !around.some((scope) => this.isTaken(candidate, scope, binding.scope));
    const stem = t.isValidIdentifier(`${wanted.at(-1)}_`) ? wanted.at(-1)! : styled("value");
    this.give(binding, wanted.find(isFree) ?? this.numbered(stem, binding.scope, isFree), variable.claim);
  }

  /** Whether a use of the variable has come to stand under a namesake that could not give way. */
  private isHidden(binding: Binding, name: string): boolean {
    return this.scopesOfUses(binding).some((from) => {
      for (let scope: Scope | undefined = from; scope && scope !== binding.scope; scope = scope.parent) {
        if (this.of(scope).declared.has(name)) return true;
      }
      return false;
    });
  }

  /** What other calls left in an outer function was not visible at this call, and may be hidden. */
  private isTaken(name: string, scope: Scope, home: Scope): boolean {
    const claim = this.of(scope).declared.get(name);
    return (
      claim !== undefined &&
      (claim !== "yields" || frameOf(scope) === frameOf(home) || ![...scopesFrom(home)].includes(scope))
    );
  }

  private numbered(stem: string, home: Scope, isFree: (candidate: string) => boolean): string {
    const scopes = [...scopesFrom(home)].filter((scope) => frameOf(scope) === frameOf(home));
    let number = Math.max(...scopes.map((scope) => this.of(scope).numbers.get(stem) ?? 1));
    while (!isFree(`${stem}_${++number}`));
    this.of(home).numbers.set(stem, number);
    return `${stem}_${number}`;
  }

  /** Every scope in which another variable of the same name would hide this one, be hidden by it, or clash with it. */
  private scopesAffected(binding: Binding): Scope[] {
    const affected = new Set(scopesFrom(binding.scope));
    const { node } = binding.scope;
    const body = t.isFunction(node) || t.isCatchClause(node) ? this.scopes.opened.get(node.body) : undefined;
    for (const from of [
      ...(body ? [body] : []),
      ...this.scopesOfUses(binding),
      ...binding.references.map(({ scope }) => scope),
    ]) {
      for (const scope of scopesFrom(from)) {
        if (affected.has(scope)) break;
        affected.add(scope);
      }
    }
    return [...affected];
  }

  /** A `var` is also in the way of a `let` of each block that it is hoisted out of. */
  private scopesOfUses({ references, declarations }: Binding): Scope[] {
    return [
      ...references.filter(({ space }) => space !== "type").map(({ scope }) => scope),
      ...declarations.filter(({ kind }) => kind === "var").map(({ node }) => this.scopes.scopeAround(node)),
    ];
  }

  private give(binding: Binding, name: string, claim: Variable["claim"]): void {
    this.names.set(binding.name, name);
    this.of(binding.scope).declared.set(name, claim);
    for (const scope of this.scopesOfUses(binding)) this.pass(name, scope, binding.scope);
  }

  private pass(name: string, from: Scope, home: Scope | undefined): void {
    for (let scope: Scope | undefined = from; scope && scope !== home; scope = scope.parent) {
      const { passing } = this.of(scope);
      if (passing.has(name)) return;
      passing.add(name);
    }
  }

  private of(scope: Scope): ScopeNames {
    let names = this.byScope.get(scope);
    if (!names) this.byScope.set(scope, (names = { declared: new Map(), passing: new Set(), numbers: new Map() }));
    return names;
  }
}
