import { checkOptions, type Options } from "../plugins/shared/options";
import { loadEngine } from "../rules";
import type { Build } from "../rules/types";
import preset from "./preset";

export type { Decision } from "../plugins/shared/decision";
export type { Metadata } from "../plugins/shared/metadata";
export type { Options };

/** An entry of Babel's `presets`. */
export type DevicePreset = [typeof preset, Options];

/** The preset for one device: `presets: [devicePreset("tizen-2019")]`. */
export function devicePreset(device: string, options: Omit<Options, "device"> = {}): DevicePreset {
  return [preset, checkOptions({ ...options, device })];
}

/** The device's `targets` for preset-env; nothing for a device without `browsers`. */
export function deviceTargets(device: string, { config }: Pick<Options, "config"> = {}): Build["targets"] {
  return loadEngine({ config }).build(device).targets;
}

export interface DeviceConfig {
  presets: DevicePreset[];
  targets?: Build["targets"];
}

/** A piece of Babel config for each of the config's devices: `env: devicePresets()`. */
export function devicePresets(options: Omit<Options, "device"> = {}): Record<string, DeviceConfig> {
  const engine = loadEngine({ config: checkOptions(options).config });
  const configFor = (device: string): DeviceConfig => {
    const { targets } = engine.build(device, options.properties);
    return { presets: [devicePreset(device, options)], ...(targets && { targets }) };
  };
  return Object.fromEntries(engine.configuredDevices().map((device) => [device, configFor(device)]));
}
