/* The process is the command's own, so it may tune V8. The preset and the API leave their host's flags alone. */
import { setFlagsFromString } from "node:v8";

/** In less work, counted in files or devices, the extra collections cost more than the memory is worth. */
const MANY_STEPS = 3000;

/** Left alone, V8 lets garbage grow to four times the live heap. */
export function limitGarbageFor(steps: number): void {
  if (steps >= MANY_STEPS) setUnlessChosen("heap-growing-percent", 15);
}

/** Node 20 optimises a function so early that half of a run goes into compiling. Later versions have other flags. */
export function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setUnlessChosen("interrupt-budget", 400_000);
  setUnlessChosen("max-bytecode-size-for-early-opt", 0);
}

function setUnlessChosen(flag: string, value: number): void {
  if (!process.execArgv.some((given) => given.replaceAll("_", "-").startsWith(`--${flag}`)))
    setFlagsFromString(`--${flag}=${value}`);
}
