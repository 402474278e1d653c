import path from "node:path";
import type { Diagnostic, Place } from "../../diagnostics";
import type { LoadedConfig } from "../config/read";
import { portableSignature } from "../config/signature";
import type { BuiltInSourceConfig, DataSource, SourceContext } from "../config/types";
import { decodeText } from "../files/decode";
import type { Inputs } from "../files/inputs";
import { failAt } from "../files/text-file";
import { LIMITS } from "../limits";
import { builtInSource } from "../sources";
import { readyMadeSource } from "../sources/ready-made";
import { runUserCode } from "../user-code";
import { Catalogue } from "./catalogue";
import { Layer, loadLayer, toDevice } from "./layer";
import { flatten } from "./properties";

export function readDevices(loaded: LoadedConfig, inputs: Inputs, warnings: Diagnostic[]): Catalogue {
  const sources = (loaded.config.dataSources ?? []).map((given, index) => {
    const { place } = loaded.locate(["dataSources", index]);
    const context = sourceContext(loaded.root, inputs, warnings, place);
    if (!isCustom(given)) {
      const source = builtInSource(given);
      return loadLayer(source, source.name!, context);
    }
    const name = given.name ?? `dataSources[${index}]`;
    const layer = runUserCode(`The data source '${name}'`, place, () => loadLayer(given, name, context));
    // Its data may come from anywhere, so the data itself goes into the fingerprint.
    inputs.note(portableSignature(contentOf(layer)));
    return layer;
  });
  const readyMade = loadLayer(readyMadeSource, "ready-made", sourceContext(loaded.root, inputs, warnings));
  inputs.note(portableSignature(contentOf(readyMade)));
  return new Catalogue([configLayer(loaded), ...sources.reverse()], readyMade);
}

export function isCustom(source: BuiltInSourceConfig | DataSource): source is DataSource {
  return "load" in source || "devices" in source;
}

function contentOf(layer: Layer): unknown {
  return Array.from(layer.devices, ([id, { parents, browsers, abstract, properties }]) => {
    return [id, parents, browsers, abstract, Array.from(properties.keys(), (name) => [name, properties.get(name)])];
  });
}

function configLayer({ config, locate }: LoadedConfig): Layer {
  const devices = Object.entries(config.devices ?? {}).map(([id, device]) => {
    const properties = flatten(device.properties ?? {}, (problem, at) =>
      failAt(problem, locate(["devices", id, "properties", ...at], "key")),
    );
    return [id, toDevice({ ...device, properties, place: locate(["devices", id], "key").place })] as const;
  });
  return new Layer("config", new Map(devices));
}

function sourceContext(root: string, inputs: Inputs, warnings: Diagnostic[], namedAt?: Place): SourceContext {
  const readBytes = (file: string): Uint8Array => inputs.read(path.resolve(root, file), LIMITS.dataBytes, namedAt);
  return {
    root,
    readBytes,
    readText: (file, encoding) => decodeText(readBytes(file), path.resolve(root, file), { encoding }).text,
    exists: (file) => inputs.watch(path.resolve(root, file)),
    warn: (problem, place = namedAt) => void warnings.push({ ...problem, severity: "warning", place }),
  };
}
