import { chime } from "./chime.js";

export function welcome(name) {
  const parts = [`Welcome, ${name}.`];
  parts.push(chime());
  return parts.join(" ");
}
