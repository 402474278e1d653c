import * as t from "@babel/types";
import { patternIds } from "../../../syntax/nodes";
import { type Edit, rewrite } from "../../../syntax/rewrite";
import { type Binding, isWritten } from "../../../syntax/scopes";
import { clone } from "../../../syntax/walk";
import { alwaysLeaves, assign, functionAsVariable, isClosure, isLexical, sequenceOf } from "../tree";
import type { Outline } from "./outline";

/*
 * `var` and `function` belong to the whole of a function, and in the caller they would live on from one call to the
 * next. So they become `let` and `const`, which are fresh each time that their block runs:
 *
 *   if (a) var x = 1;             const f = function () {};
 *   var y = f(x);          →      let x;
 *   function f() {}               if (a) x = 1;
 *                                 let y = f(x);
 */
export function makeLocalsLexical(outline: Outline): void {
  const { fn, scopes } = outline;
  const edits = new Map<t.Node, Edit>();
  const hoisted = new Map<Binding, t.Identifier>();
  for (const node of scopes.parents.keys()) {
    if (!t.isStatement(node) && !t.isSwitchCase(node)) continue;
    if (scopes.closest(node, (ancestor): ancestor is t.Node => isClosure(ancestor)) !== fn) continue;
    if (t.isVariableDeclaration(node, { kind: "var" })) edits.set(node, () => replaceVar(node, outline, hoisted));
    else if (t.isBlockStatement(node)) edits.set(node, () => tidyBlock(node, outline));
    else if (t.isSwitchCase(node))
      edits.set(node, () => Object.assign(node, { consequent: reachable(node.consequent) }));
  }
  rewrite(fn, edits);
  const declarators = [...hoisted.values()].map((id) => t.variableDeclarator(id));
  if (declarators.length > 0) fn.body.body.unshift(t.variableDeclaration("let", declarators));
}

function tidyBlock(block: t.BlockStatement, { scopes }: Outline): t.Node {
  const functions = block.body
    .filter((statement) => statement.type === "FunctionDeclaration")
    .map((fn) => functionAsVariable(fn, isWritten(scopes.declared.get(fn.id!)!) ? "let" : "const"));
  block.body = [...functions, ...reachable(block.body.filter((statement) => !t.isFunctionDeclaration(statement)))];
  return block;
}

/** Declarations stay, since what runs may name them. */
function reachable(statements: t.Statement[]): t.Statement[] {
  const last = statements.findIndex(alwaysLeaves);
  return statements.filter(
    (statement, index) => statement.type !== "EmptyStatement" && (last < 0 || index <= last || isLexical(statement)),
  );
}

function replaceVar(
  declaration: t.VariableDeclaration,
  outline: Outline,
  hoisted: Map<Binding, t.Identifier>,
): ReturnType<Edit> {
  const { scopes } = outline;
  const parent = scopes.parentOf(declaration)!;
  const isHead = t.isFor(parent) && parent.body !== declaration;
  const staying = declaration.declarations.filter(
    (declarator) => (isHead || t.isBlockStatement(parent)) && canStay(declarator, parent, outline),
  );
  if (staying.length === declaration.declarations.length) return Object.assign(declaration, { kind: "let" });
  const hoist = ({ id: target }: t.VariableDeclarator): t.LVal => {
    for (const id of patternIds(target)) {
      const binding = scopes.declared.get(id)!;
      if (binding.scope.kind !== "parameters" && !hoisted.has(binding)) hoisted.set(binding, clone(id));
    }
    return { ...target, typeAnnotation: null } as t.LVal;
  };
  const assignments = (declarator: t.VariableDeclarator): t.Expression[] => {
    const target = hoist(declarator);
    return declarator.init ? [assign(target, declarator.init)] : [];
  };
  if (isHead && t.isForXStatement(parent)) return hoist(declaration.declarations[0]!);
  if (isHead) {
    const all = declaration.declarations.flatMap(assignments);
    return all.length > 0 ? sequenceOf(all) : null;
  }
  const statements = declaration.declarations.flatMap((declarator): t.Statement[] =>
    staying.includes(declarator)
      ? [t.variableDeclaration("let", [declarator])]
      : assignments(declarator).map((assignment) => t.expressionStatement(assignment)),
  );
  return statements.length === 1 ? statements[0]! : statements;
}

/** Whether every use comes after the declarator has run, in the same turn of any loop. */
function canStay(declarator: t.VariableDeclarator, container: t.Node, outline: Outline): boolean {
  const { scopes } = outline;
  const repeats = outline.isInLoop(declarator);
  if (repeats && !declarator.init && !t.isForXStatement(container)) return false;
  return patternIds(declarator.id).every((id) => {
    const { declarations, references } = scopes.declared.get(id)!;
    const reach = t.isForXStatement(container) ? container.body : container;
    return (
      declarations.length === 1 &&
      references.every(
        (use) =>
          outline.follows(use.id, declarator) &&
          scopes.isWithin(use.id, reach) &&
          !(outline.isCaptured(use) && (repeats || scopes.closest(use.id, t.isFunctionDeclaration))),
      )
    );
  });
}
