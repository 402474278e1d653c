import { parse } from "es-module-lexer";
import { transform } from "sucrase";

/** The names that the result expects in scope beside `exports`. An ES module may declare a `require` of its own. */
export const IMPORT = "__annocracyImport";
export const META = "__annocracyMeta";

/** An ES or TypeScript module as a CommonJS function body, with every line where it was. */
export function toCommonJs(text: string, file: string): string {
  const transforms = /ts$/.test(file) ? (["imports", "typescript"] as const) : (["imports"] as const);
  let { code } = transform(text, { transforms: [...transforms], disableESTransforms: true, filePath: file });
  for (const found of parse(code)[0].toReversed()) {
    if (found.type === "import-meta") code = code.slice(0, found.start) + META + code.slice(found.end);
  }
  for (const { type, specifier } of parse(text)[0]) {
    if (type !== "dynamic") code = code.replaceAll(`require('${specifier}')`, () => `${IMPORT}('${specifier}')`);
  }
  return code;
}
