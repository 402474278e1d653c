import { fail } from "../../diagnostics";
import type { BuiltInSourceConfig, DataSource } from "../config/types";

export function builtInSource({ type }: BuiltInSourceConfig): DataSource {
  return fail({ code: "invalid-config", message: `There is no '${type}' source yet.`, fix: "Write a DataSource." });
}
