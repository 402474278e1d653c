/* Where TypeScript code spells a member's name, a type may need the member though no code that runs does. */
import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { keyName } from "../../syntax/nodes";
import { isTypeScriptFile } from "../../syntax/parse";
import { slotsOf } from "../../syntax/walk";
import { missing } from "../absence/expressions";
import { type Analysis, once } from "../analysis/analysis";
import { ALWAYS, type Condition, not, or, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { ask } from "../results/visits";
import { treeOf } from "./trees";
import { isGone } from "./ways";

/** A name that more files hold is taken to be in use, and none of them is parsed. */
const MOST_FILES = 4;

const mentionsIn = once(({ scopes }: Analysis) => {
  const byName = new Map<string | undefined, t.Node[]>();
  for (const node of scopes.ofType(
    "Identifier",
    "JSXIdentifier",
    "StringLiteral",
    "NumericLiteral",
    "TemplateLiteral",
  )) {
    const { key, property, name } = slotsOf(scopes.parentOf(node)!);
    const isMember = (node === key || node === property || node === name) && !scopes.references.has(node);
    if (isMember || t.isLiteral(node)) remember(byName, keyName(node), () => []).push(node);
  }
  return byName;
});

/** The keys and literals of this file that spell the name, and when one stays in another. */
export function mentionsOf(view: FileView, home: Analysis, name: string): { here: t.Node[]; elsewhere(): Condition } {
  const staysIn = (file: string): Condition[] => {
    const analysis = treeOf(view, home, file);
    if (!analysis) return [];
    return (mentionsIn(analysis).get(name) ?? []).map((node) => {
      const user = analysis.parentOf(node);
      const isAccessed = "property" in user && user.property === node;
      return not(or(missing(analysis, isAccessed ? user : node), isGone({ analysis, node })));
    });
  };
  const elsewhere = (): Condition => {
    const files = [...ask(view, "spellers", wordOf(name))].filter(
      (file) => file !== home.file && isTypeScriptFile(file),
    );
    return files.length > MOST_FILES ? ALWAYS : some(files.flatMap(staysIn));
  };
  return { here: mentionsIn(home).get(name) ?? [], elsewhere };
}
