const WORD = /[\w$\u0080-\uffff]+/g;

export function wordsIn(text: string): Set<string> {
  return new Set(text.match(WORD));
}

/** A word that any file which spells out this member name must hold; empty for a name with none, such as `"+"`. */
export function wordOf(name: string): string {
  return name.match(WORD)?.[0] ?? "";
}

const isInWord = (character: string | undefined): boolean => !!character && /[\w$\u0080-\uffff]/.test(character);

/** Every text holds the empty word. */
export function holdsWord(text: string, word: string): boolean {
  if (word === "") return true;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1))
    if (!isInWord(text[at - 1]) && !isInWord(text[at + word.length])) return true;
  return false;
}

/** Up to this many, looking for each word is quicker than splitting the text into words. */
const FEW_WORDS = 24;

export function holdsAny(text: string, words: ReadonlySet<string>): boolean {
  if (words.has("")) return true;
  if (words.size <= FEW_WORDS) return [...words].some((word) => holdsWord(text, word));
  return (text.match(WORD) ?? []).some((word) => words.has(word));
}
