import { welcome } from "./welcome.js";

const text = welcome("visitor");
console.log(text);
if (globalThis.document) globalThis.document.body.textContent = text;
