import * as t from "@babel/types";
import { nameOf } from "../../syntax/describe";
import { type Analysis, once, remembered } from "../analysis/analysis";
import { NEVER } from "../conditions/condition";
import type { Structure } from "../facts";
import type { Owner } from "./owners";

const OBJECTS = new Set(["ObjectExpression", "JSXOpeningElement", "TSEnumDeclaration", "TSModuleDeclaration"]);

export function newStructure(analysis: Analysis, flavour: Structure["flavour"], node: t.Node): Structure {
  const origin = { file: analysis.file, start: node.start ?? -1 };
  const parent = analysis.scopes.parentOf(node);
  // Other files know a top-level class by its name, which an earlier transform is unlikely to have changed.
  const name = t.isProgram(parent) || t.isExportDeclaration(parent) ? (nameOf(node) ?? "default") : origin.start;
  const id = `${flavour} ${name} ${analysis.file}`;
  return { flavour, id, origin, members: new Map(), bases: [], interfaces: [], absent: NEVER };
}

/** Those that the file's facts already have, by where they start. Functions may share a start, and are made anew. */
const gathered = once(({ oracle }: Analysis) => {
  const byStart = new Map<unknown, Structure>();
  for (const structure of oracle?.facts.structures ?? [])
    if (structure.flavour !== "instance" && structure.flavour !== "function")
      byStart.set(structure.origin.start, structure);
  return byStart;
});

/** A class, function, object literal, enum, namespace or object type. It is complete after `analysis.finish()`. */
export const structureOf = remembered((analysis: Analysis, node: t.Node): Structure => {
  const known = gathered(analysis).get(node.start);
  if (known?.flavour === flavourOf(node)) return known;
  const structure = newStructure(analysis, flavourOf(node), node);
  if (t.isClass(node) || t.isFunctionDeclaration(node) || t.isFunctionExpression(node)) {
    structure.instance = newStructure(analysis, "instance", node);
  }
  analysis.later(() => analysis.fill(analysis, node));
  return structure;
});

export function ownedStructure(analysis: Analysis, { node, side }: Owner): Structure {
  const structure = structureOf(analysis, node);
  return side === "instance" ? (structure.instance ?? structure) : structure;
}

function flavourOf(node: t.Node): Structure["flavour"] {
  if (t.isClass(node)) return "class";
  if (t.isTSInterfaceDeclaration(node) || t.isTSTypeLiteral(node)) return "interface";
  return OBJECTS.has(node.type) ? "object" : "function";
}
