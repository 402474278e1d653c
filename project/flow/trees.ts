import * as t from "@babel/types";
import type { Scopes } from "../../syntax/scopes";
import { type Analysis, once } from "../analysis/analysis";
import type { Structure } from "../facts";
import type { FileView } from "../file-view";
import { lendTree } from "../files/trees";
import { analyse } from "../gather";
import type { Snapshot } from "../link/snapshot";
import { visit } from "../results/visits";

/** A node with the analysis of its file. */
export interface Spot {
  readonly analysis: Analysis;
  readonly node: t.Node;
}

const analyses = new WeakMap<Scopes, { snapshot: Snapshot; analysis: Analysis }>();

/** Nothing for a file that cannot be read as a script. */
export function treeOf(view: FileView, home: Analysis, file: string): Analysis | undefined {
  if (file === home.file) return home;
  const module = visit(view, file);
  if (!module || module.facts().isBroken) return undefined;
  const { scopes, annotations } = lendTree(module);
  const { snapshot } = view;
  if (analyses.get(scopes)?.snapshot !== snapshot)
    analyses.set(scopes, { snapshot, analysis: analyse(file, scopes, annotations, snapshot.oracleFor(module)) });
  return analyses.get(scopes)!.analysis;
}

const makers = once((analysis: Analysis) => {
  const byStart = new Map<string, t.Node>();
  const { scopes } = analysis;
  for (const node of scopes.ofType("ObjectExpression", "JSXOpeningElement")) byStart.set(`true ${node.start}`, node);
  for (const node of scopes.opened.keys())
    if (t.isFunction(node) || t.isClass(node)) byStart.set(`false ${node.start}`, node);
  return byStart;
});

/** The function, class or literal that makes a structure. */
export function makerOf(analysis: Analysis, { flavour, origin }: Structure): t.Node | undefined {
  return makers(analysis).get(`${flavour === "object"} ${origin.start}`);
}
