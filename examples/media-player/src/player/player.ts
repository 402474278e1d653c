import { Existence, Implementation, ImplementationOwner } from "annocracy";
import { Equalizer } from "../audio/equalizer";
import { SAMPLE_RATE, Synth } from "../audio/synth";
import type { Track } from "../library/tracks";
import { clamp } from "../util/math";
import { Spectrum } from "../visualizer/spectrum";

const SEGMENT_SECONDS = 6;

export class Player {
  current = 0;
  /** The row of the playlist that the arrow keys are on. */
  focused = 0;
  position = 0;
  playing = false;

  @Existence("volume")
  volume = 0.8;

  // These two need no annotation: where their classes are absent, so are they and all their uses.
  readonly equalizer = new Equalizer();
  readonly spectrum = new Spectrum(SAMPLE_RATE);

  constructor(readonly tracks: readonly Track[]) {}

  get track(): Track {
    return this.tracks[this.current];
  }

  open(index: number): void {
    if (!(index in this.tracks)) throw new RangeError(`There is no track ${index + 1}`);
    this.current = this.focused = index;
    this.position = 0;
  }

  play(index: number): void {
    this.open(index);
    this.playing = true;
  }

  skip(tracks: number): void {
    this.open((this.current + tracks + this.tracks.length) % this.tracks.length);
  }

  moveFocus(rows: number): void {
    this.focused = clamp(this.focused + rows, 0, this.tracks.length - 1);
  }

  @Implementation("segmentSeek", "seekToSegment")
  seek(seconds: number): void {
    this.position = clamp(seconds, 0, this.track.seconds);
  }

  /** An old decoder can only start at the head of a segment. */
  @ImplementationOwner
  seekToSegment(seconds: number): void {
    const wanted = clamp(seconds, 0, this.track.seconds);
    this.position = wanted - (wanted % SEGMENT_SECONDS);
  }

  @Existence("volume")
  changeVolume(by: number): void {
    this.volume = clamp(this.volume + by, 0, 1);
  }

  /** Moves on, and gives the sound of that time. */
  advance(seconds: number): Float32Array {
    const samples = new Synth(this.track).render(this.position, Math.round(seconds * SAMPLE_RATE));
    this.equalizer.shape(samples);
    this.spectrum.analyse(samples);
    // @Existence("volume")
    for (let index = 0; index < samples.length; index++) samples[index] *= this.volume;
    this.position += seconds;
    if (this.position >= this.track.seconds) this.skip(1);
    return samples;
  }
}
