// npx rollup --config [--watch]
import annocracy from "annocracy/rollup";

export default ["kiosk", "tablet"].map((device) => ({
  input: "src/main.js",
  output: { dir: `build/rollup/${device}` },
  plugins: [annocracy({ device })],
}));
