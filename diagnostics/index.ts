export type { Cause, Diagnostic, Place, Problem } from "./diagnostic";
export { AnnocracyError, displayPath, fail, formatDiagnostic, formatPlace, placeAt, withFrame } from "./diagnostic";
export { didYouMean, nearestName } from "./nearest";
