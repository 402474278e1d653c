const WORD = /[\w$\u0080-\uffff]+/g;

export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORD));
}

/** A word that any file which spells out this member name must hold; empty for a name with none, such as `"+"`. */
export function wordOf(name: string): string {
  return name.match(WORD)?.[0] ?? "";
}

export function holdsAny(text: string, words: ReadonlySet<string>): boolean {
  return words.size > 0 && (words.has("") || (text.match(WORD) ?? []).some((word) => words.has(word)));
}
