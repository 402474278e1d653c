import type { LoaderContext } from "webpack";
import { AnnocracyError } from "../../diagnostics";
import type { Settings } from "../shared/adapter";
import { adapterFor, notesOf } from "./adapters";

/** `AnnocracyPlugin` adds this before all other loaders. */
function loader(this: LoaderContext<Settings>, code: string, inputMap?: string): void {
  try {
    const { output, warnings, key } = adapterFor(this.getOptions()).transform(this.resourcePath, code);
    for (const warning of warnings) this.emitWarning(plainError(warning));
    notesOf(this._module).annocracy = key;
    if (output)
      this.callback(null, output.code, this.sourceMap ? { ...output.map, file: this.resourcePath } : undefined);
    else this.callback(null, code, inputMap);
  } catch (error) {
    this.callback(error instanceof AnnocracyError ? plainError(error.message) : (error as Error));
  }
}

/** Webpack prints it without a stack, and can store it in its cache. */
function plainError(message: string): Error {
  return Object.assign(new Error(message), { hideStack: true, stack: undefined });
}

export = loader;
