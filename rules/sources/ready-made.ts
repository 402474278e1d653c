import fs from "node:fs";
import path from "node:path";
import type { DataSource, SourceDevices } from "../config/types";

/** Data, not code: the engine reads it so that every way in knows these devices, with or without the presets. */
const CATALOGUE = path.join(__dirname, "../../presets/devices.json");

export const readyMadeSource: DataSource = {
  load: () => JSON.parse(fs.readFileSync(CATALOGUE, "utf8")) as SourceDevices,
};
