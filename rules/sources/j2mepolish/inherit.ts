import { fail, formatPlace } from "../../../diagnostics";
import type { SourceContext } from "../../config/types";
import { remember } from "../../lazy";
import { LIMITS, tooDeep } from "../../limits";
import { splitCommas, type Component, type Database } from "./database";

/** A component with all that it inherits. */
export interface Resolved {
  /** By name in lower case. No items means that an empty value took the capability away. */
  capabilities: Map<string, { name: string; items: string[] }>;
  features: string[];
  groups: string[];
  depth: number;
}

type Kind = "device" | "group" | "vendor";

/** Weakest first: the vendor, the parent, the groups from last to first, and the component's own values. */
export class Inheritance {
  private readonly components: Record<Kind, Index>;
  private readonly resolved = new Map<Component, Resolved>();
  private readonly trail: Component[] = [];
  private readonly reported = new Set<string>();

  constructor(
    private readonly database: Database,
    private readonly warn: SourceContext["warn"],
  ) {
    const { devices, groups, vendors } = database;
    this.components = {
      device: new Index(devices, warn),
      group: new Index(groups, warn),
      vendor: new Index(vendors, warn),
    };
  }

  devices(): [Component, Resolved][] {
    return this.components.device.all().map((device) => {
      const vendor = this.components.vendor.find(vendorOf(device.id) ?? "");
      const parts = [...(vendor ? [this.resolve(vendor, "vendor")] : []), this.resolve(device, "device")];
      return [device, this.merge(parts)];
    });
  }

  private resolve(component: Component, kind: Kind): Resolved {
    const { id, parent, groups, place } = component;
    if (this.trail.includes(component)) {
      const cycle = [...this.trail.slice(this.trail.indexOf(component)), component].map((member) => member.id);
      const message = `these inherit from each other in a cycle: ${cycle.join(" → ")}`;
      fail({ code: "device-cycle", message, fix: "Remove one <parent>." }, place);
    }
    const refuseDepth = (): never => fail(tooDeep(`the inheritance of '${id}'`, LIMITS.inheritance), place);
    if (this.trail.length > LIMITS.inheritance) refuseDepth();
    return remember(this.resolved, component, () => {
      this.trail.push(component);
      const inherited = [
        ...(parent === undefined ? [] : this.inherit(component, kind, parent)),
        ...groups.toReversed().flatMap((group) => this.inherit(component, "group", group)),
      ];
      this.trail.pop();
      const result = this.merge([...inherited, ...this.own(component, kind)]);
      return result.depth > LIMITS.inheritance + 1 ? refuseDepth() : result;
    });
  }

  private inherit(heir: Component, kind: Kind, name: string): Resolved[] {
    const ancestor = this.components[kind].find(name);
    if (ancestor) return [this.resolve(ancestor, kind)];
    const message = `the ${kind} '${name}' is not defined, so nothing is inherited from it`;
    if (!this.reported.has(message))
      this.warn({ code: "missing-parent", message, fix: `Add it to ${kind}s.xml.` }, heir.place);
    this.reported.add(message);
    return [];
  }

  /** One part for each capability, since a name may be repeated to append to it. */
  private own({ id, capabilities, features, groups }: Component, kind: Kind): Resolved[] {
    const parts = capabilities.map(([name, value]): Resolved => {
      const key = name.toLowerCase();
      const isSingle = value !== "" && this.database.kinds.get(key)?.type === "singlevalue";
      const items = isSingle ? [value] : splitCommas(value);
      return { capabilities: new Map([[key, { name, items }]]), features: [], groups: [], depth: 0 };
    });
    return [
      ...parts,
      { capabilities: new Map(), features, groups: kind === "group" ? [id, ...groups] : groups, depth: 0 },
    ];
  }

  private merge(weakestFirst: Resolved[]): Resolved {
    const capabilities: Resolved["capabilities"] = new Map();
    for (const part of weakestFirst) {
      for (const [key, { name, items }] of part.capabilities) {
        const mode = items.length === 0 ? "" : (this.database.kinds.get(key)?.mode ?? "");
        const before = capabilities.get(key)?.items ?? [];
        const joined = mode.startsWith("append")
          ? [...before, ...items]
          : mode === "prepend"
            ? [...items, ...before]
            : items;
        capabilities.set(key, { name, items: distinct(joined) });
      }
    }
    return {
      capabilities,
      features: distinct(weakestFirst.flatMap((part) => part.features)),
      groups: distinct(weakestFirst.flatMap((part) => part.groups)),
      depth: 1 + weakestFirst.reduce((deepest, part) => Math.max(deepest, part.depth), 0),
    };
  }
}

export function vendorOf(id: string): string | undefined {
  return id.includes("/") ? id.slice(0, id.indexOf("/")) : undefined;
}

function distinct(items: string[]): string[] {
  const seen = new Set<string>();
  return items.filter((item) => !seen.has(item.toLowerCase()) && seen.add(item.toLowerCase()));
}

/** Components by name, in any letter case where the exact one is not there. */
class Index {
  private readonly exact = new Map<string, Component>();
  private readonly folded = new Map<string, Component>();

  constructor(components: Component[], warn: SourceContext["warn"]) {
    for (const component of components) {
      const first = this.exact.get(component.id);
      if (first?.place.file === component.place.file) {
        const message = `'${first.id}' is already defined at ${formatPlace(first.place)}; this later one counts`;
        warn({ code: "duplicate-device", message, fix: "Merge or rename the two." }, component.place);
      }
      this.exact.set(component.id, component);
      this.folded.set(component.id.toLowerCase(), component);
    }
  }

  all(): Component[] {
    return [...this.exact.values()];
  }

  find(name: string): Component | undefined {
    return this.exact.get(name) ?? this.folded.get(name.toLowerCase());
  }
}
