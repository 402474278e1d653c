const path = require("node:path");
const ts = require("typescript");

const libraries = new Map();

/** What `tsc --noEmit` says of these files, under `compilerOptions` as a tsconfig.json in `folder` would have them. */
function typeErrors(folder, files, compilerOptions) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(
    { skipDefaultLibCheck: true, ...compilerOptions },
    folder,
  );
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  // Parsing TypeScript's own declarations takes most of the time.
  host.getSourceFile = (file, ...rest) => {
    if (!file.startsWith(host.getDefaultLibLocation())) return getSourceFile(file, ...rest);
    if (!libraries.has(file)) libraries.set(file, getSourceFile(file, ...rest));
    return libraries.get(file);
  };
  const program = ts.createProgram(
    files.map((file) => path.resolve(folder, file)),
    options,
    host,
  );
  return [...errors, ...ts.getPreEmitDiagnostics(program)].map((error) => ts.formatDiagnostic(error, host).trim());
}

module.exports = { typeErrors };
