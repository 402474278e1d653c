import type { Place } from "../../diagnostics";
import type { DataSource, SourceContext } from "../config/types";
import { resolveWritten } from "../files/paths";
import { failAt, type TextFile } from "../files/text-file";
import { decodeXml, parseXml, type XmlElement } from "../files/xml";
import { remember } from "../lazy";
import { listOf } from "../records";

interface WurflDevice {
  extends?: string;
  properties: Map<string, string>;
  place: Place;
}

/** `device[id, fall_back] > group[id] > capability[name, value]`, as `<group>.<capability>`. Patches merge by id. */
export function wurflSource({ file, patches }: { file: string; patches?: string | readonly string[] }): DataSource {
  return {
    name: file,
    untyped: true,
    load(context) {
      const devices = new Map<string, WurflDevice>();
      for (const each of [file, ...listOf(patches)]) {
        merge(decodeXml(context.readBytes(each), resolveWritten(context.root, each)), devices, context);
      }
      cutMissingParents(devices, context);
      return devices;
    },
  };
}

function merge(source: TextFile, devices: Map<string, WurflDevice>, { warn }: SourceContext): void {
  const inThisFile = new Set<string>();
  // A million capabilities have a few hundred names between them.
  const names = new Map<string, string>();
  const attribute = (element: XmlElement, name: string): string =>
    element.attributes.get(name) ?? refuse(`<${element.name}> has no '${name}' attribute`, source, element.offset);

  const [root] = parseXml(source, (element) => {
    if (element.name !== "device") return false;
    const id = attribute(element, "id");
    const place = source.place(element.offset);
    if (inThisFile.has(id)) {
      const message = `device '${id}' is defined twice in this file; the later values count`;
      warn({ code: "duplicate-device", message, fix: "Merge or rename the two." }, place);
    }
    inThisFile.add(id);
    const device = remember(devices, id, (): WurflDevice => ({ properties: new Map(), place }));
    const parent = element.attributes.get("fall_back");
    if (parent) device.extends = parent.toLowerCase() === "root" ? undefined : parent;
    for (const group of element.children) {
      if (group.name !== "group") refuse(`unexpected <${group.name}> in a device`, source, group.offset);
      for (const capability of group.children) {
        const name = `${attribute(group, "id")}.${attribute(capability, "name")}`;
        device.properties.set(
          remember(names, name, () => name),
          attribute(capability, "value"),
        );
      }
    }
    return true;
  });
  if (root?.name !== "wurfl" && root?.name !== "wurfl_patch") {
    refuse("this is not a WURFL file: its root is neither <wurfl> nor <wurfl_patch>", source, root?.offset ?? 0);
  }
}

function refuse(message: string, source: TextFile, offset: number): never {
  const fix = "Write <wurfl><devices><device id fall_back><group id><capability name value/>, nested in this order.";
  return failAt({ code: "invalid-device-data", message, fix }, source.at(offset));
}

const MOST_NAMED = 5;

/** Real files name dozens of parents that they lack, so all share one warning. */
function cutMissingParents(devices: Map<string, WurflDevice>, { warn }: SourceContext): void {
  const firstChildren = new Map<string, string>();
  for (const [id, device] of devices) {
    if (device.extends === undefined || devices.has(device.extends)) continue;
    remember(firstChildren, device.extends, () => id);
    device.extends = undefined;
  }
  const [firstChild] = firstChildren.values();
  if (firstChild === undefined) return;
  const named = [...firstChildren].slice(0, MOST_NAMED).map(([parent, child]) => `'${parent}' (of '${child}')`);
  const more = firstChildren.size > MOST_NAMED ? ` and ${firstChildren.size - MOST_NAMED} more` : "";
  const message = `a fall_back is missing from the WURFL data, so nothing is inherited from it: ${named.join(", ")}${more}`;
  warn({ code: "missing-parent", message, fix: "Define each in a patch file." }, devices.get(firstChild)!.place);
}
