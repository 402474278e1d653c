import type * as t from "@babel/types";
import { type Binding, type Declaration, inSpace, isDeclaredIn, type Space } from "../../syntax/scopes";
import { type Analysis, recursiveCondition } from "../analysis/analysis";
import { importedBy, moduleShape, reexportedName, type Specifier } from "../analysis/modules";
import { isMemberAbsent, isModuleAbsent } from "../analysis/questions";
import { and, type Condition, every, NEVER, not, or } from "../conditions/condition";
import { classAbsent, declaratorAbsent, declaredFunctionAbsent, memberAbsent } from "./declarations";
import { patternPropertyAbsent } from "./declarations";
import { bypassedStatement, excluded, tagged } from "./reachability";
import { entityAbsent } from "./types";

/** When the name that an identifier refers to is absent. */
export function referenceAbsent(analysis: Analysis, id: t.Node): Condition {
  const reference = analysis.scopes.references.get(id);
  return reference?.binding ? bindingAbsent(analysis, reference.binding, reference.space) : NEVER;
}

/** A name is absent when all its declarations are. It can be absent as a value and still be there as a type. */
export function bindingAbsent(analysis: Analysis, binding: Binding, space: Space): Condition {
  if (space === "both" && binding.declarations[0]!.kind === "import") return importAbsent(analysis, binding);
  const asValue = space !== "type" && isDeclaredIn(binding, "value") ? valueAbsent(analysis, binding) : undefined;
  const asType = space !== "value" && isDeclaredIn(binding, "type") ? typeAbsent(analysis, binding) : undefined;
  return asValue && asType ? and(asValue, asType) : (asValue ?? asType ?? NEVER);
}

const absentIn = (space: Space): ((analysis: Analysis, binding: Binding) => Condition) =>
  recursiveCondition((analysis, binding: Binding) => {
    const all = binding.declarations.filter((declared) => inSpace(declared.space, space));
    // A namespace only adds members to the function, class or enum that it merges with, and goes with that.
    const hosts = all.filter(({ kind }) => kind !== "namespace");
    const declarations = hosts.some(({ space: own }) => own !== "type") ? hosts : all;
    return every(declarations.map((declaration) => declarationAbsent(analysis, binding, declaration, space)));
  });
const [valueAbsent, typeAbsent, importAbsent] = [absentIn("value"), absentIn("type"), absentIn("both")];

function declarationAbsent(analysis: Analysis, binding: Binding, declaration: Declaration, space: Space): Condition {
  const { kind, id, node } = declaration;
  if (kind === "self" || kind === "type parameter") return NEVER;
  if (kind === "parameter" || kind === "catch") return takenFromAbsent(analysis, id!, node);
  const isVariable = node.type === "VariableDeclarator";
  const own = or(isVariable ? NEVER : tagged(analysis, node), needsAbsent(analysis, declaration, space));
  // What lies around it comes first, as the cause that is true of all that is in it.
  const outside = isVariable ? analysis.parentOf(analysis.parentOf(node)) : node;
  const isPassedOver = isVariable ? bypassedStatement(analysis, analysis.parentOf(node)) : NEVER;
  if (kind !== "var" && !binding.hoistedFromBlock) return or(excluded(analysis, outside), isPassedOver, own);
  // Such a name outlives the block that declares it, so it stays declared when only that block goes.
  const statement = kind === "var" ? analysis.parentOf(node) : node;
  const around = analysis.parentOf(statement);
  if (binding.scope.node === around || around.type === "ExportNamedDeclaration")
    return or(tagged(analysis, analysis.program), own);
  return and(own, not(excluded(analysis, around)));
}

function needsAbsent(analysis: Analysis, { kind, id, node }: Declaration, space: Space): Condition {
  if (node.type === "VariableDeclarator")
    return or(declaratorAbsent(analysis, node), takenFromAbsent(analysis, id!, node));
  if (node.type === "ClassDeclaration") return classAbsent(analysis, node);
  if (kind === "function") return declaredFunctionAbsent(analysis, node);
  if (kind === "enum member") return memberAbsent(analysis, node);
  if (kind !== "import") return NEVER;
  const imported = importedBy(analysis, node);
  if (!imported) return entityAbsent(analysis, (node as t.TSImportEqualsDeclaration).moduleReference, "any");
  if (imported.name === undefined) return isModuleAbsent(analysis, imported.module);
  return isMemberAbsent(
    analysis,
    imported.module,
    imported.name,
    ({ value: "read", type: "type", both: "any" } as const)[space],
  );
}

function takenFromAbsent(analysis: Analysis, id: t.Node, holder: t.Node): Condition {
  let condition = NEVER;
  for (let node = id; node !== holder; node = analysis.parentOf(node)) {
    if (node.type === "ObjectProperty") condition = or(condition, patternPropertyAbsent(analysis, node));
  }
  return condition;
}

/** When an export specifier has no value left to export, or with `any`, no type either. */
export function specifierAbsent(analysis: Analysis, specifier: Specifier, use: "read" | "any"): Condition {
  const { source } = analysis.parentOf(specifier) as t.ExportNamedDeclaration;
  if (!source) {
    const binding = analysis.scopes.bindingOf((specifier as t.ExportSpecifier).local);
    return binding ? bindingAbsent(analysis, binding, use === "any" ? "both" : "value") : NEVER;
  }
  const [module, name] = [moduleShape(analysis, source.value), reexportedName(specifier)];
  return name === undefined ? isModuleAbsent(analysis, module) : isMemberAbsent(analysis, module, name, use);
}
