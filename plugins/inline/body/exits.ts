import * as t from "@babel/types";
import { locatedAt } from "../../../syntax/nodes";
import { alwaysLeaves, branch, contains, statementOf, statementsOf } from "../tree";

/*
 * A `return` hands over its value and then leaves in the plainest way that there is:
 *
 *   by being last          if (a) return 1; return 2;           →   if (a) r = 1; else r = 2;
 *   by `break`             for (…) if (a) return 1;             →   for (…) if (a) { r = 1; break; }
 *   by a label             for (…) if (a) return 1; return 2;   →   f: { for (…) if (a) { r = 1; break f; } r = 2; }
 */

export interface Exit {
  /** What becomes of a returned value. */
  deliver(value: t.Expression | undefined): t.Statement[];
  /** What is left of a test whose branches have nothing to do. */
  discard(value: t.Expression): t.Statement[];
  label: string;
  /** Statements may move into an `else`, since nothing before them names what they declare. */
  mayNest: boolean;
}

/** How control can leave the body from some place in it, short of the label. */
interface Ways {
  byEnding: boolean;
  byBreak: boolean;
}

export function hasReturn(node: t.Node): boolean {
  return contains(node, t.isReturnStatement, holdsStatements);
}

export function holdsStatements(node: t.Node): boolean {
  return !t.isExpression(node) && !t.isDeclaration(node);
}

/** A `finally`, or a `catch` around one, can undo a `return` that has already handed over its value. */
export function hasRevocableReturn(body: readonly t.Statement[]): boolean {
  return body.some((statement) =>
    contains(statement, (node) => t.isTryStatement(node) && hasReturn(node), holdsStatements),
  );
}

/** The body, which it edits, without `return`. */
export function withoutReturns(body: t.Statement[], exit: Exit): t.Statement[] {
  const rewriter = new Rewriter(exit);
  const statements = rewriter.list(body, { byEnding: true, byBreak: false });
  return rewriter.needsLabel ? [t.labeledStatement(rewriter.label(), statementOf(statements))] : statements;
}

class Rewriter {
  needsLabel = false;

  constructor(private readonly exit: Exit) {}

  label(): t.Identifier {
    return { type: "Identifier", name: this.exit.label };
  }

  list(statements: readonly t.Statement[], ways: Ways): t.Statement[] {
    const result: t.Statement[] = [];
    for (const [index, statement] of statements.entries()) {
      const isLast = index === statements.length - 1;
      if (!hasReturn(statement)) result.push(statement);
      else if (!isLast && ways.byEnding && this.exit.mayNest && isGuard(statement)) {
        return [...result, ...this.branches(statement, statements.slice(index + 1), ways)];
      } else result.push(...this.statement(statement, { ...ways, byEnding: ways.byEnding && isLast }));
    }
    return result;
  }

  private statement(node: t.Statement, ways: Ways): t.Statement[] {
    if (node.type === "ReturnStatement") return this.leave(node, ways);
    if (node.type === "IfStatement") return this.branches(node, [], ways);
    const inLoop = { byEnding: false, byBreak: ways.byEnding };
    if (node.type === "BlockStatement") node.body = this.list(node.body, ways);
    else if (node.type === "LabeledStatement") node.body = statementOf(this.statement(node.body, ways));
    else if (t.isLoop(node)) node.body = statementOf(this.list(statementsOf(node.body), inLoop));
    else if (node.type === "SwitchStatement") {
      for (const clause of node.cases) {
        clause.consequent = this.list(clause.consequent, {
          ...inLoop,
          byEnding: ways.byEnding && clause === node.cases.at(-1),
        });
      }
    } else if (node.type === "TryStatement") {
      this.statement(node.block, ways);
      if (node.handler) this.statement(node.handler.body, ways);
      // Only a jump out of `finally` swallows the exception, as its `return` did.
      if (node.finalizer) this.statement(node.finalizer, { ...ways, byEnding: false });
    }
    return [node];
  }

  private leave(node: t.ReturnStatement, { byEnding, byBreak }: Ways): t.Statement[] {
    const statements = this.exit.deliver(node.argument ?? undefined);
    if (!byEnding) statements.push(t.breakStatement(byBreak ? null : this.label()));
    this.needsLabel ||= !byEnding && !byBreak;
    if (statements[0]) t.inheritLeadingComments(statements[0], node);
    return statements.map((statement) => locatedAt(statement, node));
  }

  /** `rest` joins the branch that does not leave. */
  private branches(node: t.IfStatement, rest: readonly t.Statement[], ways: Ways): t.Statement[] {
    const [then, otherwise] = [node.consequent, node.alternate].map((part) =>
      this.list(alwaysLeaves(part) ? statementsOf(part) : [...statementsOf(part), ...rest], ways),
    ) as [t.Statement[], t.Statement[]];
    if (then.length === 0 && otherwise.length === 0) return this.exit.discard(node.test);
    const rebuilt = locatedAt(branch(node.test, then, otherwise), node);
    t.inheritLeadingComments(rebuilt, node);
    return [rebuilt];
  }
}

function isGuard(statement: t.Statement): statement is t.IfStatement {
  return statement.type === "IfStatement" && (alwaysLeaves(statement.consequent) || alwaysLeaves(statement.alternate));
}
