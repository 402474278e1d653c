const WORD = /[\w$\u0080-\uffff]+/g;

export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORD));
}

/** A word that any file which spells out this member name must hold; empty for a name with none, such as `"+"`. */
export function wordOf(name: string): string {
  return name.match(WORD)?.[0] ?? "";
}

/** Up to this many, looking for each word is quicker than splitting the text into words. */
const FEW_WORDS = 24;

export function holdsAny(text: string, words: ReadonlySet<string>): boolean {
  if (words.has("")) return true;
  if (words.size <= FEW_WORDS && ![...words].some((word) => text.includes(word))) return false;
  return (text.match(WORD) ?? []).some((word) => words.has(word));
}
