import type { FileView } from "../../../project/file-view";
import { noteForJest } from "./jest";
import { existingFilesOf, Lookout, type Source } from "./lookout";
import { expiringFiles } from "./expiry";

export type Dependencies = (readonly string[])[];

/** What keeps one host's cache right with no adapter. docs/hosts.md says what each cannot do. */
export interface Host {
  /** Gives what to tell Babel that a result depends on. */
  transformed(view: FileView, source: Source): Dependencies;
  failed?(file: string, source: Source): void;
}

const retryOnChange: Host["failed"] = (file, source) => Lookout.of(source).holdFailure(file);

const ANY_HOST: Host = { transformed: (view) => view.dependencies() };

/** Babel copies the list for each file, which is quadratic, so a host that never reads it gets a short one. */
const SINGLE_RUN: Host = { transformed: (view) => view.nearDependencies() };

/** Its caches check timestamps and nothing else, so they would outlast a change of device. */
const WEBPACK: Host = {
  transformed(view, source) {
    const lookout = Lookout.of(source);
    lookout.release(view.file);
    // A dependency that does not exist costs a second build in watch mode, and every hit in babel-loader's cache.
    const existing = view
      .dependencies()
      .map((list) => (list === view.engine.files ? existingFilesOf(view.engine) : list));
    return standsAlone(view) ? existing : [...existing, [lookout.layoutSignal(view.project)], expiringFiles()];
  },
  failed: retryOnChange,
};

/** It would compile a changed dependency as if it were a source, and could so overwrite a JavaScript config. */
const BABEL_WATCH: Host = {
  transformed(view, source) {
    Lookout.of(source).holdResult(view);
    return [];
  },
  failed: retryOnChange,
};

const JEST: Host = {
  transformed(view) {
    noteForJest(view);
    return view.nearDependencies();
  },
};

/** By the name in Babel's `caller` option. */
export function hostNamed(caller: string | undefined): Host {
  if (caller === "babel-loader") return WEBPACK;
  if (caller === "babel-jest") return JEST;
  const watches = (): boolean => process.argv.some((argument) => /^(--watch|-[a-z]*w[a-z]*)$/i.test(argument));
  if (caller === "@babel/cli") return watches() ? BABEL_WATCH : SINGLE_RUN;
  return caller === undefined || caller === "@rollup/plugin-babel" ? SINGLE_RUN : ANY_HOST;
}

/** Whether its result is the same for every device, whatever happens to the other files. */
function standsAlone({ isInstalled, isUntouched, module }: FileView): boolean {
  return isInstalled || (isUntouched && module.requests.length === 0 && !module.mayUseAnyMember());
}
