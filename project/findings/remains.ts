import type * as t from "@babel/types";
import { excluded } from "../absence/reachability";
import type { Analysis } from "../analysis/analysis";
import { and, type Condition, every, NEVER, not, some } from "../conditions/condition";
import type { FileView } from "../file-view";
import type { Findings } from "./finding";
import type { Liveness } from "./liveness";

/** A file once all its changes are known, for the checks that ask what is left. */
export class Remains {
  constructor(
    readonly analysis: Analysis,
    readonly findings: Findings,
    readonly view: FileView,
    private readonly liveness: Liveness,
  ) {}

  survives(node: t.Node): Condition {
    return this.liveness.survives(node);
  }

  /** When there were some, and none is left. */
  allGo(nodes: readonly t.Node[]): Condition {
    return nodes.length === 0 ? NEVER : every(nodes.map((node) => this.liveness.goes(node)));
  }

  /** The same, where one of them goes with no tag or rule around it that asks for that. */
  allGoUnasked(nodes: readonly t.Node[]): Condition {
    const allGo = this.allGo(nodes);
    return allGo === NEVER ? NEVER : and(allGo, some(nodes.map((node) => not(excluded(this.analysis, node)))));
  }
}
