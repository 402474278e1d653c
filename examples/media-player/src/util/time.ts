/** @Implementation("!padStart", "twoDigitsByHand") */
function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** @ImplementationOwner */
function twoDigitsByHand(value: number): string {
  return (value < 10 ? "0" : "") + value;
}

export function formatTime(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${twoDigits(Math.floor(seconds % 60))}`;
}
