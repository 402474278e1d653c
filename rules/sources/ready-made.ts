import type { DataSource } from "../config/types";

export const readyMadeSource: DataSource = { load: () => ({}) };
