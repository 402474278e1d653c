import * as t from "@babel/types";
import { remember } from "../../rules/lazy";
import { memberName } from "../../syntax/nodes";
import type { Binding, Declaration } from "../../syntax/scopes";
import { isEffectFree, isModuleLoad } from "../absence/effects";
import type { Analysis } from "../analysis/analysis";
import { privateOwner } from "../shapes/owners";

/** A declaration that may go once nothing uses it: an import, or one that is unexported and free of effects. */
export interface Candidate {
  binding?: Binding;
  nodes: t.Node[];
  uses: t.Node[];
  typeUses: t.Node[];
}

const USUAL_JSX_FACTORIES = ["React", "h", "Fragment", "jsx", "createElement"];
const COMMONJS_NAMES = new Set(["require", "module", "exports"]);

export function findCandidates(analysis: Analysis, jsxFactories: readonly string[]): Candidate[] {
  const { scopes } = analysis;
  const elements = scopes.ofType("JSXOpeningElement", "JSXOpeningFragment");
  const factories = new Set(
    elements.length > 0 ? [...USUAL_JSX_FACTORIES, ...jsxFactories, ...pragmasOf(analysis)] : [],
  );
  const sharesGlobals = isClassicScript(analysis);
  const candidates = scopes.bindings.flatMap((binding): Candidate[] => {
    if (binding.scope.seenByEval || (sharesGlobals && binding.scope === scopes.program)) return [];
    const nodes = binding.declarations.map((declaration) => removablePart(analysis, declaration));
    if (!nodes.every((node) => node !== undefined)) return [];
    const used = (asType: boolean): t.Node[] =>
      binding.references.filter(({ access }) => (access === "type") === asType).map(({ id }) => id);
    const uses = used(false);
    // JSX calls its factory without naming it.
    return [
      { binding, nodes, uses: factories.has(binding.name) ? [...uses, ...elements] : uses, typeUses: used(true) },
    ];
  });
  return [...candidates, ...privateCandidates(analysis)];
}

/** Its top-level names are globals, which any other script may use. */
function isClassicScript({ program, file, scopes }: Analysis): boolean {
  if (program.sourceType === "module" || /\.c[jt]s$/.test(file)) return false;
  return ![...scopes.references.values()].some(({ id, binding }) => !binding && COMMONJS_NAMES.has(id.name));
}

function pragmasOf({ program }: Analysis): string[] {
  const comments = [...program.directives, ...program.body].flatMap((node) => node.leadingComments ?? []);
  return comments.flatMap(({ value }) => [...value.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map((match) => match[1]!));
}

function removablePart(analysis: Analysis, { kind, id, node }: Declaration): t.Node | undefined {
  const statement = node.type === "VariableDeclarator" ? analysis.parentOf(node) : node;
  const around = analysis.parentOf(statement);
  const isAmbient = "declare" in statement && statement.declare;
  if (t.isExportDeclaration(around) || t.isFor(around) || isAmbient || ("isExport" in node && node.isExport))
    return undefined;
  if (node.type === "VariableDeclarator" && isModuleLoad(analysis, node.init)) return requiredPart(analysis, id!, node);
  const isPlain = node.type === "VariableDeclarator" || ["function", "class", "enum", "type"].includes(kind);
  return kind === "import" || (isPlain && isEffectFree(analysis, node)) ? node : undefined;
}

/** A key of a pattern stays if a rest follows it, which it keeps that key out of. */
function requiredPart(analysis: Analysis, id: t.Node, declarator: t.VariableDeclarator): t.Node | undefined {
  if (declarator.id === id) return declarator;
  const property = analysis.parentOf(id);
  const pattern = declarator.id;
  const isFlat = pattern.type === "ObjectPattern" && analysis.parentOf(property) === pattern;
  return isFlat && pattern.properties.every((part) => t.isObjectProperty(part) && !part.computed)
    ? property
    : undefined;
}

function privateCandidates(analysis: Analysis): Candidate[] {
  const byClass = new Map<t.Node, Map<string, Candidate>>();
  for (const node of analysis.scopes.ofType("PrivateName")) {
    const [owner, parent] = [privateOwner(analysis, node), analysis.parentOf(node)];
    if (!owner) continue;
    const members = remember(byClass, owner.node, () => new Map<string, Candidate>());
    const candidate = remember(members, node.id.name, () => ({ nodes: [], uses: [], typeUses: [] }));
    if (memberName(parent) !== undefined) candidate.nodes.push(parent);
    else candidate.uses.push(node);
  }
  const isRemovable = (member: t.Node): boolean =>
    isEffectFree(analysis, member) && (!t.isProperty(member) || isEffectFree(analysis, member.value));
  return [...byClass.values()]
    .flatMap((members) => [...members.values()])
    .filter(({ nodes }) => nodes.every(isRemovable));
}
