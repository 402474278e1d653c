import type * as t from "@babel/types";
import type { Annotations } from "../../annotations/read";
import { withinStack } from "../../syntax/depth";
import { pathOf } from "../../syntax/describe";
import type { Scopes } from "../../syntax/scopes";
import { tagged } from "../absence/reachability";
import { Analysis, once, type Oracle } from "../analysis/analysis";
import type { ModuleFacts } from "../facts";
import { structureOf } from "../shapes/structures";
import { addCommonJsExports } from "./commonjs";
import { addEscapes } from "./escapes";
import { addExports } from "./exports";
import { addFlags } from "./flags";
import { fillStructure } from "./members";
import { addWrites } from "./writes";

const STRUCTURES = [
  "ClassDeclaration",
  "ClassExpression",
  "FunctionDeclaration",
  "JSXOpeningElement",
  "ObjectExpression",
  "TSInterfaceDeclaration",
  "TSEnumDeclaration",
  "TSModuleDeclaration",
  "TSTypeLiteral",
] as const;

export function analyse(file: string, scopes: Scopes, annotations: Annotations, oracle?: Oracle): Analysis {
  return new Analysis(file, scopes, annotations, fillStructure, oracle);
}

/** A file's misplaced annotations are for its own build to report. */
export function factsOfTree(file: string, scopes: Scopes, annotations: Annotations): ModuleFacts {
  return withinStack(file, scopes.program.node, () => factsOf(analyse(file, scopes, annotations)));
}

/** Fills in and gives the facts that other files need. */
export const factsOf = once((analysis: Analysis): ModuleFacts => {
  const { program, oracle } = analysis;
  if (oracle) return oracle.facts;
  analysis.facts.absent = tagged(analysis, program);
  for (const statement of program.body) addExports(analysis, statement);
  const { scopes, annotations } = analysis;
  for (const node of scopes.ofType(...STRUCTURES)) if (mayHaveMembers(node, annotations)) structureOf(analysis, node);
  for (const node of scopes.ofType("AssignmentExpression", "CallExpression")) addCommonJsExports(analysis, node);
  addEscapes(analysis);
  addWrites(analysis);
  analysis.finish();
  addFlags(analysis);
  return analysis.facts;
});

function mayHaveMembers(node: t.Node, annotations: Annotations): boolean {
  if (node.type === "TSTypeLiteral") return annotations.all.length > 0;
  // A constructor function has its prototype's, and a component's props are an object like any other.
  const named =
    node.type === "FunctionDeclaration" ? node.id : node.type === "JSXOpeningElement" ? node.name : undefined;
  return named ? /^[A-Z]|\./.test(pathOf(named) ?? "") : node.type !== "FunctionDeclaration";
}
