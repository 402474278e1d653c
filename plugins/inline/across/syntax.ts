import * as t from "@babel/types";
import { isWrapper } from "../../../syntax/nodes";
import { type Edit, remove, rewrite } from "../../../syntax/rewrite";
import { walk } from "../../../syntax/walk";
import type { Unit } from "../../shared/unit";
import { contains } from "../tree";

const TYPE_FIELDS = [
  "typeAnnotation",
  "returnType",
  "typeParameters",
  "typeArguments",
  "superTypeParameters",
  "predicate",
  "definite",
];
const TYPE_STATEMENTS =
  /^(TS(TypeAlias|Interface)Declaration|TSDeclareFunction|TypeAlias|OpaqueType|InterfaceDeclaration|Declare)/;

/** Rewrites a copy of a function from one file's language into another's, and says whether that could be done. */
export function adaptSyntax(fn: t.Function, from: Unit, to: Unit): boolean {
  // The host may not parse decorators, and would compile them by its own settings.
  if (contains(fn, t.isDecorator)) return false;
  const edits = new Map<t.Node, Edit>();
  if (from.isTypeScript && to.isTypeScript) {
    // `<T>x` would be JSX in a .tsx file.
    walk(fn, (node) => void (t.isTSTypeAssertion(node) && Object.assign(node, { type: "TSAsExpression" })));
    return true;
  }
  // What these become in JavaScript depends on the compiler's options.
  if (from.isTypeScript && contains(fn, (node) => t.isClass(node) || t.isTSEnumDeclaration(node))) return false;
  walk(fn, (node) => {
    if (TYPE_STATEMENTS.test(node.type) || ("declare" in node && node.declare)) edits.set(node, remove);
    else if (isWrapper(node) && node.type !== "ParenthesizedExpression") edits.set(node, () => node.expression);
    else removeTypes(node);
  });
  rewrite(fn, edits);
  return true;
}

function removeTypes(node: t.Node): void {
  for (const field of TYPE_FIELDS) if (field in node) Object.assign(node, { [field]: null });
  if (t.isIdentifier(node) || t.isPattern(node)) Object.assign(node, { optional: null });
  if (t.isFunction(node) && t.isIdentifier(node.params[0], { name: "this" })) node.params.shift();
}
