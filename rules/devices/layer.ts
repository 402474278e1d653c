import { types } from "node:util";
import { fail, type Place } from "../../diagnostics";
import type { DataSource, Properties, PropertyMap, SourceContext, SourceDevice } from "../config/types";
import { lazy } from "../lazy";
import { isRecord, listOf, Spellings } from "../records";
import type { PropertyValue } from "../types";
import { flatten, isPropertyMap } from "./properties";

export interface Device {
  parents: readonly string[];
  properties: PropertyMap;
  browsers: readonly string[] | undefined;
  abstract: boolean;
  place: Place | undefined;
}

/** The devices of one origin: the config, a data source, or a build's own properties. */
export class Layer {
  private readonly names = lazy(() => {
    const names = new Spellings();
    for (const device of this.devices.values()) for (const name of device.properties.keys()) names.add(name);
    return names;
  });

  constructor(
    readonly name: string,
    readonly devices: ReadonlyMap<string, Device>,
    readonly untyped: boolean = false,
  ) {}

  has(name: string): boolean {
    return this.names().variants(name).length > 0;
  }

  /** What the first of `lineage` that has the property says. The exact spelling goes before other letter cases. */
  find(lineage: readonly string[], name: string): { id: string; value: PropertyValue | null } | undefined {
    for (const id of lineage) {
      const properties = this.devices.get(id)?.properties;
      if (!properties) continue;
      const exact = properties.get(name);
      if (exact !== undefined) return { id, value: exact };
      for (const spelling of this.names().variants(name)) {
        const value = properties.get(spelling);
        if (value !== undefined) return { id, value };
      }
    }
    return undefined;
  }
}

/** Asks a data source, built-in or the user's, for its devices. */
export function loadLayer(source: DataSource, name: string, context: SourceContext): Layer {
  const loaded =
    "load" in source
      ? synchronous(source.load(context), name)
      : new Map(
          Array.from(synchronous(source.devices(context), name), (id) => [
            id,
            { properties: synchronous(source.properties(id, context) ?? {}, name) },
          ]),
        );
  if (!isRecord(loaded)) refuse(name, "did not return an object of devices by id");
  const devices = new Map<string, Device>();
  for (const [id, given] of types.isMap(loaded) ? loaded : Object.entries(loaded)) {
    if (typeof id !== "string" || !isRecord(given)) refuse(name, `did not give an object for device '${String(id)}'`);
    devices.set(id, toDevice(describeDevice(given)));
  }
  return new Layer(name, devices, source.untyped);
}

/** A source may put properties beside `extends` and the like, as well as inside `properties`. */
export function describeDevice(given: Record<string, unknown>): SourceDevice {
  const isDescriptive = ([key, value]: [string, unknown]): boolean =>
    key === "place" ? value === undefined || isPlace(value) : DESCRIPTIVE_KEYS.has(key);
  const entries = Object.entries(given);
  const device: SourceDevice = Object.fromEntries(entries.filter(isDescriptive));
  const beside = entries.filter((entry) => !isDescriptive(entry));
  if (beside.length === 0) return device;
  const inside = device.properties ?? {};
  const insideEntries = isPropertyMap(inside)
    ? Array.from(inside.keys(), (key) => [key, inside.get(key)])
    : Object.entries(inside);
  return { ...device, properties: Object.fromEntries([...beside, ...insideEntries]) as Properties };
}

const DESCRIPTIVE_KEYS = new Set(["extends", "properties", "browsers", "abstract"]);

function isPlace(value: unknown): boolean {
  return isRecord(value) && typeof value.file === "string" && typeof value.line === "number";
}

export function toDevice({ extends: parents, properties = {}, browsers, abstract, place }: SourceDevice): Device {
  return {
    parents: listOf(parents).reverse(),
    properties: isPropertyMap(properties) ? properties : flatten(properties, (problem) => fail(problem, place)),
    browsers: browsers === undefined ? undefined : listOf(browsers),
    abstract: abstract === true,
    place,
  };
}

function synchronous<T>(result: T, name: string): T {
  if (!types.isPromise(result)) return result;
  result.catch(() => {});
  return refuse(name, "returned a promise, but Babel cannot wait for one");
}

function refuse(name: string, fault: string): never {
  return fail({
    code: "invalid-data-source",
    message: `the data source '${name}' ${fault}`,
    fix: 'Return { "device-id": { properties: { … } } } at once. For a web service, use a source of type "http".',
  });
}
