/* Where a trace has lost an object, any unknown receiver that is asked for the member may be it. */
import { isAllowedFor } from "../absence/allowance";
import { throwsOnNothing } from "../absence/context";
import type { Analysis } from "../analysis/analysis";
import type { FileView } from "../file-view";
import { wordOf } from "../files/words";
import { ask } from "../results/visits";
import { receiverShape } from "../shapes/expressions";
import { accessKey } from "../shapes/keys";
import { type Spot, treeOf } from "./trees";

const MOST_FILES = 12;

/** The reads of `name` on unknown receivers that throw if it has no value. */
export function throwingNamesakes(view: FileView, home: Analysis, name: string): Spot[] {
  const files = [...ask(view, "spellers", wordOf(name))].sort().slice(0, MOST_FILES);
  return files.flatMap((file) => {
    const analysis = treeOf(view, home, file);
    if (!analysis) return [];
    const reads = analysis.scopes.ofType("MemberExpression", "OptionalMemberExpression").filter((node) => {
      if (accessKey(analysis, node) !== name) return false;
      if (!throwsOnNothing(analysis, node) || isAllowedFor(analysis, node)) return false;
      const receiver = receiverShape(analysis, node);
      analysis.finish();
      return !view.snapshot.linker.resolver.valuesOf(receiver)?.length;
    });
    return reads.map((node) => ({ analysis, node }));
  });
}
