// These run for every audio sample, and a television's engine is slow to optimise calls away.

/** @Inline */
export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** @Inline */
export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

/** The same numbers between 0 and 1 for the same seed. */
export function randomNumbers(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271 + 11) % 2147483647;
    return state / 2147483647;
  };
}
