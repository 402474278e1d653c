import type { ParserOptions } from "@babel/parser";
import type * as t from "@babel/types";

type Parse = (code: string, options: ParserOptions) => t.File & { errors?: { reasonCode: string }[] | null };

const MAYBE_PARAMETER_DECORATOR = /[(,]\s*@[\w$]/;

/**
 * Lets the parser read decorators where no other plugin has chosen a mode. It runs as `parserOverride`, which comes
 * after every plugin's `manipulateOptions`, and mostly just changes the options, since only one plugin may parse.
 */
export function parseWithDecorators(code: string, options: ParserOptions, parse: Parse): t.File | undefined {
  const plugins = options.plugins ?? [];
  const names = plugins.map((plugin) => (typeof plugin === "string" ? plugin : plugin[0]));
  if (names.includes("decorators") || names.includes("decorators-legacy")) return undefined;
  options.plugins = [...plugins, "decorators", "decoratorAutoAccessors"];
  if (options.errorRecovery || !MAYBE_PARAMETER_DECORATOR.test(code)) return undefined;
  const ast = parse(code, { ...options, errorRecovery: true });
  const error = ast.errors?.find(({ reasonCode }) => reasonCode !== "UnsupportedParameterDecorator");
  if (error) throw error;
  return ast;
}
