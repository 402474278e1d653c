// npx vite --mode kiosk, or npx vite build --mode kiosk
import annocracy from "annocracy/vite";

export default ({ mode }) => ({
  plugins: [annocracy({ device: mode })],
  build: { outDir: `build/vite/${mode}`, modulePreload: false },
});
