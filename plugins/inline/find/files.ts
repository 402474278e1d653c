import type { Shape, Structure } from "../../../project/facts";
import { remember } from "../../../rules/lazy";
import type { Unit } from "../../shared/unit";
import type { Callee } from "../model";
import { File } from "./file";

/** A function as its own file has it. */
export interface Tagged {
  callee: Callee;
  home: File;
}

/** Other files' units are shared by all who import them, and never edited, so what is read from one stays true. */
const others = new WeakMap<Unit, File>();

/** The file at hand and those that it reaches, each as the device gets it. */
export class Files {
  readonly own: File;
  /** One file must be one unit for as long as this one is built. */
  private readonly units = new Map<string, Unit | undefined>();

  constructor(
    unit: Unit,
    private readonly otherUnit: (file: string) => Unit | undefined,
  ) {
    this.own = new File(unit);
  }

  at(path: string): File | undefined {
    if (path === this.own.unit.view.module.file) return this.own;
    const unit = remember(this.units, path, () => this.otherUnit(path));
    if (unit && !others.has(unit)) others.set(unit, new File(unit));
    return unit && others.get(unit);
  }

  /**
   * The `@Inline` functions that a shape may stand for on this device, and whether it may stand for anything else;
   * nothing where the project cannot tell.
   */
  taggedBehind(shape: Shape, asker: File): { tagged: Tagged[]; hasOthers: boolean } | undefined {
    asker.unit.analysis().finish();
    const values = asker.unit.view.snapshot.linker.resolver.calleesOf(shape);
    if (!values?.length) return undefined;
    const inline = values.flatMap((value) =>
      value.kind === "structure" && value.exact && value.structure.inline ? [value.structure] : [],
    );
    return {
      tagged: inline.flatMap((structure) => this.tagged(structure) ?? []),
      hasOthers: inline.length < values.length,
    };
  }

  private tagged({ origin }: Structure): Tagged | undefined {
    const home = this.at(origin.file);
    const callee = home?.byStart.get(origin.start);
    return home && callee && { callee, home };
  }
}
