import { welcome } from "./welcome.js";

const text = welcome("visitor");
console.log(text);
if (typeof document !== "undefined") document.body.textContent = text;
