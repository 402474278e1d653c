/* The step of a trace from a module to those that import it. */
import * as t from "@babel/types";
import { keyName } from "../../syntax/nodes";
import { type Analysis, once } from "../analysis/analysis";
import { importedBy, loadedModule, moduleShape, reexportedName } from "../analysis/modules";
import type { Shape } from "../facts";
import { wordOf } from "../files/words";
import { ask } from "../results/visits";
import { follow } from "./expressions";
import { bind } from "./names";
import type { Path, Tracer } from "./tracer";

/** `path` starts at the module's object. A CommonJS module is also its own default export. */
export function followExport(tracer: Tracer, analysis: Analysis, path: Path, isCommonJs = false): void {
  tracer.take(followImporters, analysis, analysis.program, path);
  if (isCommonJs) tracer.take(followImporters, analysis, analysis.program, ["default", ...path]);
}

function followImporters(tracer: Tracer, { file }: Analysis, _: t.Node, path: Path): void {
  const { view } = tracer;
  const { snapshot } = view;
  const [name, ...rest] = path;
  const spellers = name === undefined || name === "default" ? undefined : ask(view, "spellers", wordOf(name));
  for (const { importer, takesWhole } of ask(view, "importers", file)) {
    const mayTake = !spellers || spellers.has(importer.file) || takesWhole;
    const analysis = mayTake ? tracer.enter(importer.file) : undefined;
    for (const { node, shape } of analysis ? loadsIn(analysis) : []) {
      const [loaded] = snapshot.linker.resolver.valuesOf(shape) ?? [];
      if (loaded?.kind !== "module" || loaded.facts.file !== file) continue;
      if (t.isExportAllDeclaration(node)) {
        if (name !== "default") followExport(tracer, analysis!, path);
      } else if (t.isExportNamedDeclaration(analysis!.parentOf(node)) && "exported" in node) {
        const taken = reexportedName(node);
        if (taken === undefined || taken === name)
          followExport(tracer, analysis!, [keyName(node.exported)!, ...(taken ? rest : path)]);
      } else if ("local" in node || t.isTSImportEqualsDeclaration(node)) {
        const taken = importedBy(analysis!, node)!.name;
        if (taken === undefined || taken === name)
          tracer.take(bind, analysis!, "local" in node ? node.local : node.id, taken ? rest : path);
      } else tracer.take(follow, analysis!, node, path);
    }
  }
}

const MAY_LOAD = [
  ...(t.MODULESPECIFIER_TYPES as t.ModuleSpecifier["type"][]),
  "ExportAllDeclaration",
  "TSImportEqualsDeclaration",
  "CallExpression",
  "ImportExpression",
] as const;

/** Each specifier, star and call that loads a module. */
const loadsIn = once((analysis: Analysis) => {
  const loads: { node: t.Node; shape: Shape }[] = [];
  for (const node of analysis.scopes.ofType(...MAY_LOAD)) {
    const statement = t.isModuleSpecifier(node) ? analysis.parentOf(node) : node;
    const isTaker = t.isModuleSpecifier(node) || t.isExportAllDeclaration(node);
    const source = isTaker && "source" in statement ? (statement.source as t.StringLiteral | null) : undefined;
    const other = t.isTSImportEqualsDeclaration(node)
      ? importedBy(analysis, node)?.module
      : loadedModule(analysis, node);
    const shape = source ? moduleShape(analysis, source.value) : other;
    if (shape) loads.push({ node, shape });
  }
  return loads;
});
