import { Inline, property } from "annocracy";
import type { Track } from "../library/tracks";
import { mix } from "../util/math";

export const SAMPLE_RATE: number = property("audio.sampleRate");

const MIDDLE_C = 261.63;

/** Stands in for a decoder: it plays a track's notes, so the example needs no audio files. */
export class Synth {
  constructor(private readonly track: Track) {}

  render(from: number, length: number): Float32Array {
    const { notes, beatsPerMinute } = this.track;
    const samples = new Float32Array(length);
    for (let index = 0; index < length; index++) {
      const time = from + index / SAMPLE_RATE;
      const beats = (time * beatsPerMinute) / 30;
      const pitch = MIDDLE_C * Math.pow(2, notes[Math.floor(beats) % notes.length] / 12);
      const lead = mix(Synth.sine(pitch * time), Synth.saw(pitch * time), 0.25);
      samples[index] = mix(lead, Synth.sine((pitch / 2) * time), 0.35) * (1 - (beats % 1)) * 0.4;
    }
    return samples;
  }

  @Inline
  private static sine(cycles: number): number {
    return Math.sin(2 * Math.PI * cycles);
  }

  @Inline
  private static saw(cycles: number): number {
    return 2 * (cycles % 1) - 1;
  }
}
