import * as t from "@babel/types";
import { isWrapper } from "./nodes";
import type { Name, Reference } from "./scopes";

export type Role = Pick<Reference, "access" | "space">;
type Parents = ReadonlyMap<t.Node, t.Node>;

const READ: Role = { access: "read", space: "value" };
const TYPE: Role = { access: "type", space: "type" };
const TYPE_OF_VALUE: Role = { access: "type", space: "value" };
const EXPORTED: Role = { access: "read", space: "both" };

const LABEL_KEYS = new Set(["label", "meta", "imported", "exported", "id", "qualifier", "name"]);
const TYPE_USERS = new Set([
  "TSTypeReference",
  "TSExpressionWithTypeArguments",
  "TSClassImplements",
  "TSInterfaceHeritage",
  "GenericTypeAnnotation",
  "InterfaceExtends",
  "ClassImplements",
  "QualifiedTypeIdentifier",
]);

/** How an identifier that declares nothing uses its name; nothing where it is only a key or a label. */
export function roleOf(id: Name, parent: t.Node, key: string, parents: Parents): Role | undefined {
  if (id.type === "JSXIdentifier") return namesComponent(id, parent, key) ? READ : undefined;
  if (key === "property" || key === "key") return "computed" in parent && parent.computed ? READ : undefined;
  if (TYPE_USERS.has(parent.type)) return TYPE;
  if (LABEL_KEYS.has(key)) return undefined;
  switch (parent.type) {
    case "TSQualifiedName":
      return key === "left" ? qualifierRole(parent, parents) : undefined;
    case "TSTypeQuery":
    case "TSTypePredicate":
      return TYPE_OF_VALUE;
    case "ExportSpecifier":
      return (parents.get(parent) as t.ExportNamedDeclaration).source ? undefined : EXPORTED;
    case "ExportDefaultDeclaration":
    case "TSExportAssignment":
    case "TSImportEqualsDeclaration":
      return EXPORTED;
    default: {
      const access = accessOf(id, parents);
      return access === "read" ? READ : { access, space: "value" };
    }
  }
}

function namesComponent(id: t.JSXIdentifier, parent: t.Node, key: string): boolean {
  if (parent.type === "JSXMemberExpression") return key === "object" && id.name !== "this";
  const isTag = parent.type === "JSXOpeningElement" || parent.type === "JSXClosingElement";
  return isTag && !t.react.isCompatTag(id.name);
}

function qualifierRole(name: t.Node, parents: Parents): Role | undefined {
  let user = parents.get(name)!;
  while (user.type === "TSQualifiedName") user = parents.get(user)!;
  if (user.type === "TSImportType" || user.type === "TSModuleDeclaration") return undefined;
  return user.type === "TSImportEqualsDeclaration" ? EXPORTED : { access: "type", space: "both" };
}

/** Whether the name or member access `node` is read, stored into, or both. */
export function accessOf(node: t.Node, parents: Parents): "read" | "write" | "update" {
  const parent = parents.get(node)!;
  switch (parent.type) {
    case "AssignmentExpression":
      if (parent.left !== node) return "read";
      return parent.operator === "=" ? "write" : "update";
    case "UpdateExpression":
      return "update";
    case "ForInStatement":
    case "ForOfStatement":
    case "AssignmentPattern":
      return parent.left === node ? "write" : "read";
    case "ArrayPattern":
    case "RestElement":
      return "write";
    case "ObjectProperty":
      return parent.value === node && parents.get(parent)!.type === "ObjectPattern" ? "write" : "read";
    default:
      return isWrapper(parent) ? accessOf(parent, parents) : "read";
  }
}
