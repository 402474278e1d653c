/** @file @Existence("visualizer") */
import { clamp } from "../util/math";
import { FFT_SIZE, magnitudes } from "./fft";

const BANDS = 36;
const LOWEST_HERTZ = 80;
const HIGHEST_HERTZ = 12000;
const QUIETEST_DECIBELS = -70;
const FALL_PER_BLOCK = 0.08;

/** The loudness of bands that are evenly spaced in pitch, each between 0 and 1. */
export class Spectrum {
  readonly levels: number[] = new Array(BANDS).fill(0);

  constructor(private readonly sampleRate: number) {}

  get loudestHertz(): number {
    return Math.round(lowerEdge(this.levels.indexOf(Math.max(...this.levels)) + 0.5));
  }

  analyse(samples: Float32Array): void {
    const bins = magnitudes(samples);
    for (let band = 0; band < BANDS; band++) {
      const peak = bins.subarray(this.binOf(band), this.binOf(band + 1) + 1).reduce((a, b) => Math.max(a, b));
      const level = clamp(1 - (20 * Math.log10(peak)) / QUIETEST_DECIBELS, 0, 1);
      this.levels[band] = Math.max(level, this.levels[band] - FALL_PER_BLOCK);
    }
  }

  private binOf(band: number): number {
    return Math.floor((lowerEdge(band) * FFT_SIZE) / this.sampleRate);
  }
}

function lowerEdge(band: number): number {
  return LOWEST_HERTZ * Math.pow(HIGHEST_HERTZ / LOWEST_HERTZ, band / BANDS);
}
