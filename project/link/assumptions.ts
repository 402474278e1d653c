import type { Variable } from "../conditions/solver";
import type { Shape } from "../facts";
import type { Module } from "../files/module";
import { wordOf } from "../files/words";
import type { ImportShape } from "./values";

/** What is known so far to be reached. */
interface Known {
  mayVary(name: string): boolean;
  /** Whether an import leads to something that varies; or the module, where that may yet turn out. */
  standingOf(shape: ImportShape): Module | boolean;
}

/**
 * A question about a name or module that no annotation is known to reach is taken to be false, which saves parsing
 * what it leads to. If an annotation then does reach it, the assumption was wrong, and all is looked at again.
 */
export class Assumptions {
  wasWrong = false;
  private readonly assumed = new Set<Module | string>();

  constructor(private readonly known: Known) {}

  /** Whether it must really be answered. */
  isOpen(variable: Variable): boolean {
    if (variable.kind === "step") return true;
    const { asks, shape } = variable;
    if (asks === "later" || asks === "is callable" || asks === "is unreplaced") return true;
    if (asks === "has trait" && variable.trait === "thing") return true;
    return this.mayDiffer(shape, "name" in variable ? variable.name : undefined);
  }

  mayDiffer(shape: Shape, name: string | undefined): boolean {
    if (shape.kind !== "import") return name === undefined || this.isReached(name);
    return this.isExporter(shape) || (name !== undefined && name !== "default" && this.isReached(name));
  }

  isExporter(shape: ImportShape): boolean {
    const standing = this.known.standingOf(shape);
    if (typeof standing !== "boolean") this.assumed.add(standing);
    return standing === true;
  }

  /** Says that an annotation reaches a module or a word. */
  reach(reached: Module | string): void {
    this.wasWrong ||= this.assumed.has(reached);
  }

  private isReached(name: string): boolean {
    const mayVary = this.known.mayVary(name);
    if (!mayVary) this.assumed.add(wordOf(name));
    return mayVary;
  }
}
