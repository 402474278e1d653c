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
    restructure(node, parent);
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

function restructure(node: t.Node, parent: t.Node | undefined): void {
  const set = (fields: object, insteadOf?: string): void => {
    if (insteadOf) Reflect.deleteProperty(node, insteadOf);
    Object.assign(node, fields);
  };
  switch (node.type) {
    case "BigIntLiteral":
      return set({ value: BigInt(node.value) });
    case "TSTypeParameter":
      if (typeof node.name === "string") set({ name: identifier(node.name) });
      return;
    case "TSMappedType": {
      const old = node.typeParameter as t.TSTypeParameter | undefined;
      if (old) set({ key: identifier(old.name), constraint: old.constraint }, "typeParameter");
      return;
    }
    case "TSEnumDeclaration":
      if (!node.body) set({ body: { type: "TSEnumBody", members: node.members } }, "members");
      return;
    case "TSExpressionWithTypeArguments": {
      const type = parent?.type === "TSInterfaceDeclaration" ? "TSInterfaceHeritage" : "TSClassImplements";
      return set({ type, expression: asExpression(node.expression) });
    }
    case "TSLiteralType":
      if (node.literal.type === "TemplateLiteral" && node.literal.expressions.length > 0)
        set({ type: "TSTemplateLiteralType", quasis: node.literal.quasis, types: node.literal.expressions }, "literal");
  }
}

function identifier(name: string): t.Identifier {
  return { type: "Identifier", name };
}

function asExpression(name: t.TSEntityName): t.Expression {
  if (name.type !== "TSQualifiedName") return name;
  return { type: "MemberExpression", object: asExpression(name.left), property: name.right, computed: false };
}
