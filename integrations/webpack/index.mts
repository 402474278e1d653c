import AnnocracyPlugin from "./index.js";

export { AnnocracyPlugin, AnnocracyPlugin as default };
