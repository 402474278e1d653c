import type * as t from "@babel/types";
import { walk } from "./walk";

type Loose = Record<string, unknown> & { type: string };

const SIGNATURE =
  /^TS(CallSignatureDeclaration|ConstructSignatureDeclaration|MethodSignature|FunctionType|ConstructorType)$/;

/**
 * Gives Babel 8's form to the nodes that have Babel 7's, and leaves the others. Code that is inlined from another file
 * comes from our own parser, whichever Babel the host has.
 */
export function upgradeToBabel8(root: t.Node): void {
  walk(root, (node, parent) => {
    renameKeys(node as unknown as Loose);
    const replacement = restructured(node, parent);
    if (!replacement) return;
    const [changes, ...dropped] = replacement;
    for (const key of dropped) Reflect.deleteProperty(node, key);
    Object.assign(node, changes);
  });
}

function renameKeys(node: Loose): void {
  const rename = (from: string, to: string): void => {
    if (!node[from]) return;
    node[to] = node[from];
    Reflect.deleteProperty(node, from);
  };
  if ((node.typeParameters as t.Node | null | undefined)?.type === "TSTypeParameterInstantiation")
    rename("typeParameters", "typeArguments");
  rename("superTypeParameters", "superTypeArguments");
  if (node.type === "TSImportType") rename("argument", "source");
  if (!SIGNATURE.test(node.type)) return;
  rename("parameters", "params");
  rename("typeAnnotation", "returnType");
}

/** A node's new fields, and the names of those that it loses. */
function restructured(node: t.Node, parent: t.Node | undefined): [object, ...string[]] | undefined {
  switch (node.type) {
    case "BigIntLiteral":
      return [{ value: BigInt(node.value) }];
    case "TSTypeParameter":
      return typeof node.name === "string" ? [{ name: identifier(node.name) }] : undefined;
    case "TSMappedType": {
      const { name, constraint } = (node.typeParameter as t.TSTypeParameter | undefined) ?? {};
      return name === undefined ? undefined : [{ key: identifier(name), constraint }, "typeParameter"];
    }
    case "TSEnumDeclaration":
      return node.body ? undefined : [{ body: { type: "TSEnumBody", members: node.members } }, "members"];
    case "TSExpressionWithTypeArguments": {
      const type = parent?.type === "TSInterfaceDeclaration" ? "TSInterfaceHeritage" : "TSClassImplements";
      return [{ type, expression: asExpression(node.expression) }];
    }
    case "TSLiteralType": {
      if (node.literal.type !== "TemplateLiteral" || node.literal.expressions.length === 0) return undefined;
      return [
        { type: "TSTemplateLiteralType", quasis: node.literal.quasis, types: node.literal.expressions },
        "literal",
      ];
    }
    default:
      return undefined;
  }
}

function identifier(name: string): t.Identifier {
  return { type: "Identifier", name };
}

function asExpression(name: t.TSEntityName): t.Expression {
  if (name.type !== "TSQualifiedName") return name;
  return { type: "MemberExpression", object: asExpression(name.left), property: name.right, computed: false };
}
