import * as t from "@babel/types";
import type { Finding } from "../../project/findings/finding";
import { locatedAt, undefinedNode, unwrap } from "../../syntax/nodes";
import { type Edit, remove } from "../../syntax/rewrite";
import { applyEdits, typeOnlyEdit } from "../shared/apply-edits";
import type { Unit } from "../shared/unit";
import { keepEnumNumbers } from "./enums";
import { guardEdit } from "./guard";
import { keepFunctions } from "./hoisted";
import { dropBranch, dropLabel, keepParts, unwrapSequence } from "./keep";
import { keepTypesSound } from "./types";
import { constantFor, anyFor, makeStub, withoutValue } from "./values";

export function applyFindings(unit: Unit, findings: readonly Finding[]): void {
  const { program } = unit.ast;
  if (findings.some(({ node, change }) => node === program && change.type === "remove")) return emptyFile(unit);
  const edits = new Map<t.Node, Edit>();
  for (const finding of findings) {
    const edit = editFor(unit, finding, edits);
    // An orphan may also have had a change of its own.
    if (edit && edits.get(finding.node) !== remove) edits.set(finding.node, edit);
  }
  for (const node of [...edits.keys()]) {
    const parent = unit.scopes().parentOf(node)!;
    if (parent.type === "SequenceExpression" && !edits.has(parent)) edits.set(parent, unwrapSequence(unit, parent));
  }
  keepEnumNumbers(unit.scopes(), edits);
  if (unit.isTypeScript && !unit.input.stripsTypes) keepTypesSound(unit, findings, edits);
  const loads = findings.filter(({ change }) => change.type === "keep loading").map(({ node }) => node);
  keepLoading(program, loads as t.ImportDeclaration[], () => applyEdits(unit, edits));
  for (const { node, change } of findings) if (change.type === "declare") declare(node as t.Block, change.name);
}

/** Puts a bare import in the place of each of these that `edit` takes away. */
function keepLoading(program: t.Program, imports: readonly t.ImportDeclaration[], edit: () => void): void {
  if (imports.length === 0) return edit();
  const standIns = new Map<t.Node, t.ImportDeclaration>(
    imports.map((node) => [node, locatedAt(t.importDeclaration([], t.cloneNode(node.source)), node)]),
  );
  program.body = program.body.flatMap((node) => (standIns.has(node) ? [node, standIns.get(node)!] : node));
  edit();
  const loading = program.body.filter((node) => t.isImportDeclaration(node) && node.importKind !== "type");
  const needless = new Set<t.Node | undefined>(loading.map((node) => standIns.get(node)));
  program.body = program.body.filter((node) => !needless.has(node));
}

function emptyFile(unit: Unit): void {
  const empty = { body: [], directives: [], leadingComments: null, innerComments: null, trailingComments: null };
  const { interpreter } = Object.assign(unit.ast.program, empty);
  if (interpreter) interpreter.trailingComments = null;
  unit.edited();
}

function editFor(unit: Unit, { node, change }: Finding, edits: ReadonlyMap<t.Node, Edit>): Edit | undefined {
  switch (change.type) {
    case "remove":
      return remove;
    case "keep":
      return keepParts(unit, node, change.keys);
    case "drop branch":
      return () => dropBranch(node as t.ConditionalExpression, change.key);
    case "drop label":
      return dropLabel(unit, node as t.SwitchCase, edits);
    case "constant":
      return () => constantFor(unit, node, change.value, change.after);
    case "stub":
      return () => makeStub(unit, node, change.value);
    case "drop link":
      return () => (unwrap((node as t.CallExpression).callee) as t.MemberExpression).object;
    case "drop value":
      return () => withoutValue(unit, node);
    case "keep functions":
      return keepFunctions(unit, node as t.SwitchCase, edits);
    case "property": {
      unit.asked.properties.add(change.name);
      const value = unit.build.property(change.name);
      return () => locatedAt(value === undefined ? undefinedNode() : t.valueToNode(value), node);
    }
    case "any":
      return () => anyFor(unit, node);
    case "guard":
      return guardEdit(unit, node as t.CallExpression, change.through);
    case "drop override":
      return () => Object.assign(node, { override: false });
    case "type only":
      return typeOnlyEdit(unit, node);
    case "keep typed":
    case "keep loading":
    case "declare":
      return undefined;
  }
}

function declare(block: t.Block, name: string): void {
  block.body.unshift(t.variableDeclaration("var", [t.variableDeclarator(t.identifier(name))]));
}
