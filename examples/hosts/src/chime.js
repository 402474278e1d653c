/** @Existence("sound") */
export function chime() {
  return "Ding!";
}
