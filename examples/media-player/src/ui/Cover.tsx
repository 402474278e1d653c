import type { Track } from "../library/tracks";
import { mix, randomNumbers } from "../util/math";
import { h, type View } from "./jsx";

/**
 * Cover art, drawn from the track's colour and tune.
 * @Implementation("!gradients", "FlatCover")
 */
export function Cover({ track }: { track: Track }): View {
  const random = randomNumbers(track.seconds * track.hue);
  return (
    <svg class="cover" viewBox="0 0 100 100" role="img" aria-label={`Sunset cover of ${track.album}`}>
      <linearGradient id="sky" x2="0" y2="1">
        <stop offset="0" stop-color={`hsl(${track.hue + 40}, 70%, 24%)`} />
        <stop offset="0.8" stop-color={`hsl(${track.hue - 30}, 90%, 70%)`} />
      </linearGradient>
      <rect width="100" height="100" fill="url(#sky)" />
      <circle cx={mix(25, 75, random())} cy="44" r="15" fill="#fff" opacity="0.85" />
      {[0, 1, 2, 3].map((row) => (
        <path d={hill(56 + row * 11, random)} fill={`hsl(${track.hue}, 60%, ${42 - row * 9}%)`} opacity="0.9" />
      ))}
    </svg>
  );
}

function hill(top: number, random: () => number): string {
  const near = (): number => top + mix(-14, 14, random());
  return `M0 ${top} C30 ${near()} 60 ${near()} 100 ${top} V100 H0 Z`;
}

/**
 * Without a graphics chip, gradients and transparency make every repaint stutter.
 * @ImplementationOwner
 */
function FlatCover({ track }: { track: Track }): View {
  return (
    <svg class="cover" viewBox="0 0 100 100" role="img" aria-label={`Striped cover of ${track.album}`}>
      <rect width="100" height="100" fill={`hsl(${track.hue}, 50%, 24%)`} />
      {track.notes.map((note, index) => (
        <rect
          x={11 + index * 10}
          y={66 - note * 3}
          width="8"
          height={34 + note * 3}
          fill={`hsl(${track.hue}, 70%, ${45 + index * 4}%)`}
        />
      ))}
    </svg>
  );
}
