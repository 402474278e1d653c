import { checkOptions, type Options } from "../plugins/shared/options";
import { loadEngine } from "../rules";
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

/** A piece of Babel config for each of the config's devices: `env: devicePresets()`. */
export function devicePresets(options: Omit<Options, "device"> = {}): Record<string, { presets: DevicePreset[] }> {
  const devices = loadEngine({ config: checkOptions(options).config }).configuredDevices();
  return Object.fromEntries(devices.map((device) => [device, { presets: [devicePreset(device, options)] }]));
}
