/* `let level: number;` or such a field becomes `level!: number` when an assignment that TypeScript counted on goes. */
import * as t from "@babel/types";
import { writesIn } from "../../../project/shapes/owners";
import { accessedName, isAccess, memberName } from "../../../syntax/nodes";
import { anyType, type Plan } from "./plan";

export function assumeAssigned(plan: Plan): void {
  const assume = (node: t.Node): void => {
    if (plan.stays(node) && !plan.edits.has(node)) plan.amend(node, () => Object.assign(node, { definite: true }));
  };
  const names = new Set<string | undefined>();
  for (const node of plan.lost) {
    if (t.isAssignmentExpression(node) && isAccess(node.left)) names.add(accessedName(node.left));
    const reference = plan.scopes.references.get(node);
    const declared = reference?.access === "write" ? reference.binding?.declarations[0]!.node : undefined;
    if (!t.isVariableDeclarator(declared) || declared.init || !t.isIdentifier(declared.id)) continue;
    if (declared.id.typeAnnotation && !t.isVariableDeclaration(plan.parentOf(declared), { declare: true }))
      assume(declared);
  }
  for (const name of names) {
    const writes = name === undefined ? [] : (writesIn(plan.unit.analysis()).byName.get(name) ?? []);
    for (const { owner, assignment } of writes) {
      const field = t.isClass(owner?.node) && owner.node.body.body.find((member) => memberName(member) === name);
      if (!field || plan.stays(assignment) || !needsValue(field)) continue;
      if (field.typeAnnotation) assume(field);
      else if (!writes.some((write) => write.owner?.node === owner!.node && plan.stays(write.assignment)))
        plan.amend(field, () => void (field.typeAnnotation ??= anyType()));
    }
  }
}

function needsValue(field: t.Node): field is t.ClassProperty | t.ClassPrivateProperty {
  if (!t.isClassProperty(field) && !t.isClassPrivateProperty(field)) return false;
  return (
    !field.value && !field.optional && !field.static && !(t.isClassProperty(field) && (field.declare || field.abstract))
  );
}
