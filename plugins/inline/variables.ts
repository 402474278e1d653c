import * as t from "@babel/types";
import { memberName } from "../../syntax/nodes";
import type { Binding, Scopes } from "../../syntax/scopes";
import { type Change, Changes, frameOf } from "./decide/changes";
import type { Source } from "./model";
import { contains, isName } from "./tree";

/*
 * While the pass runs, each variable goes by an alias of its own: `rate#1`, `rate#2`. Code can then be copied and
 * moved without a name ever being captured and without analysing scopes again. finish/naming.ts picks real names.
 */

export interface Variable {
  readonly alias: string;
  /** As the user wrote it, or as it is wanted for a new one. */
  readonly name: string;
  readonly change: Change;
  /**
   * `pinned` cannot be renamed; `keeps` is renamed only if it would capture another; `yields` was put into the
   * caller's scope, and gives way to every name that is visible there.
   */
  readonly claim: "pinned" | "keeps" | "yields";
  /** The function that it comes from, for `<function>_<name>`. */
  readonly prefix: string | undefined;
  /** Where the user declared it; nothing for a copy or a new one. */
  readonly home?: { binding: Binding; source: Source };
  /** Another file's, and this one can import it. */
  readonly isImportable?: boolean;
  /** A copied local that the body may read before its declaration has run. */
  readonly mayBeUnset?: boolean;
  /** The pass declared it, and sets it before each read. */
  readonly isTemporary?: boolean;
}

export function idOf({ alias }: Variable): t.Identifier {
  return { type: "Identifier", name: alias };
}

/** Gives a binding's declarations and references another name, and leaves the analysis as it is. */
export function spell(binding: Binding, name: string): void {
  for (const { id } of binding.references) id.name = name;
  for (const { id, node } of binding.declarations) (id ?? (node as t.TSTypeParameter)).name = name;
}

export class Variables {
  private readonly byAlias = new Map<string, Variable>();
  private readonly byBinding = new Map<Binding, Variable>();

  /** Gives every variable of a tree its alias. JSX names its factories without an identifier that could be renamed. */
  adopt(source: Source, jsxFactories: readonly string[]): void {
    const changes = new Changes(source);
    const { bindings } = source.scopes;
    const isFactory = ({ name, scope }: Binding): boolean =>
      jsxFactories.includes(name) && contains(scope.node, t.isJSX);
    const variables = bindings.map((binding) =>
      this.add({
        name: binding.name,
        change: changes.changeOf(binding),
        claim: changes.isPinned(binding) || isFactory(binding) ? "pinned" : "keeps",
        prefix: nameOfFrame(frameOf(binding.scope), source.scopes),
        home: { binding, source },
      }),
    );
    bindings.forEach((binding, index) => {
      this.byBinding.set(binding, variables[index]!);
      spell(binding, variables[index]!.alias);
    });
  }

  add(properties: Omit<Variable, "alias">): Variable {
    const variable = { ...properties, alias: `${properties.name}#${this.byAlias.size}` };
    this.byAlias.set(variable.alias, variable);
    return variable;
  }

  temporary(name: string, change: Change = "never", prefix?: string): Variable {
    return this.add({ name, change, claim: "yields", prefix, isTemporary: true });
  }

  named(alias: string): Variable | undefined {
    return this.byAlias.get(alias);
  }

  of(node: t.Node): Variable | undefined {
    return isName(node) ? this.byAlias.get(node.name) : undefined;
  }

  ofBinding(binding: Binding): Variable {
    return this.byBinding.get(binding)!;
  }

  /** The name as the user wrote it, for an alias or a global alike. */
  writtenName(name: string): string {
    return this.byAlias.get(name)?.name ?? name;
  }
}

function nameOfFrame(frame: t.Node, scopes: Scopes): string {
  const holder = scopes.parentOf(frame);
  const id = ("id" in frame && frame.id) || (t.isVariableDeclarator(holder) && holder.id);
  return (id && t.isIdentifier(id) ? id.name : memberName(frame)) ?? "local";
}
