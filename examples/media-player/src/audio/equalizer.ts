import { Existence } from "annocracy";
import { mix } from "../util/math";

const PRESETS = [
  { name: "Flat", bass: 1, treble: 1 },
  { name: "Bass boost", bass: 1.8, treble: 0.7 },
  { name: "Bright", bass: 0.6, treble: 1.6 },
];

/** Splits the sound into two bands and weighs them. */
@Existence("equalizer")
export class Equalizer {
  private chosen = 0;
  private low = 0;

  get presetName(): string {
    return PRESETS[this.chosen].name;
  }

  nextPreset(): void {
    this.chosen = (this.chosen + 1) % PRESETS.length;
  }

  shape(samples: Float32Array): void {
    const { bass, treble } = PRESETS[this.chosen];
    for (let index = 0; index < samples.length; index++) {
      this.low = mix(this.low, samples[index], 0.04);
      samples[index] = this.low * bass + (samples[index] - this.low) * treble;
    }
  }
}
