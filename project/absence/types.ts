import type * as t from "@babel/types";
import { keyName } from "../../syntax/nodes";
import type { Analysis } from "../analysis/analysis";
import { importTypeSpecifier, moduleShape } from "../analysis/modules";
import { isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { type Condition, NEVER, or } from "../conditions/condition";
import type { Use } from "../facts";
import { entityShape, indexName, qualifiers, typeShape } from "../shapes/types";
import { referenceAbsent } from "./bindings";

/** When a type, or an entry of `extends` or `implements`, names something absent. */
export function typeAbsent(analysis: Analysis, node: t.Node): Condition {
  switch (node.type as string) {
    case "TSExpressionWithTypeArguments":
    case "TSClassImplements":
    case "TSInterfaceHeritage":
      return entityAbsent(analysis, (node as t.TSExpressionWithTypeArguments).expression, "type");
  }
  switch (node.type) {
    case "TSTypeReference":
      return entityAbsent(analysis, node.typeName, "type");
    case "TSTypeQuery":
      return entityAbsent(analysis, node.exprName, "read");
    case "TSImportType":
      return entityAbsent(analysis, node, "type");
    case "TSIndexedAccessType": {
      const name = indexName(node);
      const member = name && isMemberAbsent(analysis, typeShape(analysis, node.objectType, node), name, "any");
      return or(typeAbsent(analysis, node.objectType), member || NEVER);
    }
    default:
      return NEVER;
  }
}

/** When `A`, `a.B` or `import("a").B` is absent. */
export function entityAbsent(analysis: Analysis, node: t.Node, use: Use): Condition {
  if (node.type === "TSImportType") {
    const module = moduleShape(analysis, importTypeSpecifier(node) ?? "");
    const [name] = qualifiers(node.qualifier);
    return name === undefined ? isModuleAbsent(analysis, module) : isMemberAbsent(analysis, module, name, use);
  }
  if (node.type !== "TSQualifiedName" && node.type !== "MemberExpression") return referenceAbsent(analysis, node);
  const [left, right] = node.type === "TSQualifiedName" ? [node.left, node.right] : [node.object, node.property];
  const shape = entityShape(analysis, left, node, use === "read" ? "value" : "type");
  return or(entityAbsent(analysis, left, use), isMemberAbsent(analysis, shape, keyName(right) ?? "", use));
}
