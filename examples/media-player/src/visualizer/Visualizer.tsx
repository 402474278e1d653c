/** @file @Existence("visualizer") */
import { h, type View } from "../ui/jsx";
import type { Spectrum } from "./spectrum";

const HEIGHT = 60;
const BAR_SPACING = 20;

export function Visualizer({ spectrum, hue }: { spectrum: Spectrum; hue: number }): View {
  const bars = spectrum.levels.map((level, band) => {
    const height = Math.max(2, Math.round(level * HEIGHT));
    const fill = `hsl(${hue + band * 2}, 80%, 62%)`;
    return (
      <rect x={band * BAR_SPACING} y={HEIGHT - height} width={BAR_SPACING - 5} height={height} rx={2} fill={fill} />
    );
  });
  return (
    <svg
      id="visualizer"
      viewBox={`0 0 ${bars.length * BAR_SPACING - 5} ${HEIGHT}`}
      role="img"
      aria-label={`Spectrum, loudest at ${spectrum.loudestHertz} Hz`}
    >
      {bars}
    </svg>
  );
}
