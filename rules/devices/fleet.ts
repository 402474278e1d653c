import { fail } from "../../diagnostics";
import type { BuildParts } from "../build";
import { lazy } from "../lazy";
import { isRecord, Spellings } from "../records";
import type { PropertyType, PropertyValue } from "../types";
import type { Catalogue } from "./catalogue";
import { Layer, toDevice } from "./layer";
import { flatten, interpret, typeOf } from "./properties";
import { Values, type Tier } from "./values";

type Overrides = ReadonlyMap<string, PropertyValue | null>;

/** The properties of a project's devices: which exist, of what type, and their values on one build. */
export class Fleet {
  private readonly types: Map<string, PropertyType>;
  private readonly declared: Spellings;

  /** Every layer that some device of the project draws on, with all the ids that it is asked for. */
  private readonly tiers = lazy((): Tier[] => {
    const own = this.catalogue.layers.map((layer) => ({ layer, lineage: [...layer.devices.keys()] }));
    return [...own, ...this.catalogue.extendedReadyMade().map((id) => this.catalogue.stack(id).at(-1)!)];
  });

  constructor(
    readonly catalogue: Catalogue,
    types: Readonly<Record<string, PropertyType>>,
  ) {
    this.types = new Map(Object.entries(types).map(([name, type]) => [name.toLowerCase(), type]));
    this.declared = new Spellings(Object.keys(types));
  }

  static overrides(properties: unknown): Overrides {
    if (isRecord(properties)) return flatten(properties, (problem) => fail(problem));
    const fix = 'Write them as { "screen.width": 640 }.';
    return fail({ code: "invalid-property", message: "A build's properties must be an object.", fix });
  }

  describe(deviceId: string, overrides: Overrides): Pick<BuildParts, "values" | "browsers" | "targets"> {
    const own = new Layer("build properties", new Map([[deviceId, toDevice({ properties: overrides })]]));
    const tiers = [{ layer: own, lineage: [deviceId] }, ...this.catalogue.stack(deviceId)];
    return {
      values: new Values(tiers, (name) => this.declaredType(name)),
      browsers: undefined,
      targets: () => undefined,
    };
  }

  declaredType(name: string): PropertyType | undefined {
    return this.types.get(name.toLowerCase());
  }

  propertyNames(): string[] {
    const names = [...this.declared.distinct(), ...this.tiers().flatMap(({ layer }) => layer.names().distinct())];
    return new Spellings(names).distinct().sort();
  }

  propertyName(name: string): string | undefined {
    let [spelling] = this.declared.variants(name);
    for (const { layer } of this.tiers()) spelling ??= layer.names().variants(name)[0];
    return spelling;
  }

  propertyType(name: string): PropertyType | undefined {
    const declared = this.declaredType(name);
    if (declared) return declared;
    for (const { layer, lineage } of this.tiers()) {
      for (const id of lineage) {
        const value = layer.find([id], name)?.value ?? undefined;
        if (value !== undefined) return typeOf(interpret(value, layer.untyped)!.value);
      }
    }
    return undefined;
  }
}
