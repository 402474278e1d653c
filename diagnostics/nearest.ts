import { distance } from "fastest-levenshtein";

/** The known name closest to `name`, ignoring letter case; the first of equally close ones. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let shortest = Infinity;
  for (const candidate of known) {
    const steps = distance(wanted, candidate.toLowerCase());
    if (steps < shortest) [nearest, shortest] = [candidate, steps];
  }
  return nearest;
}

/** The opening of a fix, with a trailing space; empty where nothing is known. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const nearest = nearestName(name, known);
  return nearest === undefined ? "" : `Did you mean '${nearest}'? `;
}
