import { SAMPLE_RATE } from "./synth";

const HEAD_START = 0.15;

/** Plays blocks of samples one after the other. */
export class Speaker {
  private context: AudioContext | undefined;
  private busyUntil = 0;

  enqueue(samples: Float32Array): void {
    // Browsers only allow sound once the user has pressed something, so this cannot be made earlier.
    const context = (this.context ??= new AudioContext());
    const source = context.createBufferSource();
    source.buffer = context.createBuffer(1, samples.length, SAMPLE_RATE);
    source.buffer.getChannelData(0).set(samples);
    source.connect(context.destination);
    const start = this.busyUntil > context.currentTime ? this.busyUntil : context.currentTime + HEAD_START;
    source.start(start);
    this.busyUntil = start + source.buffer.duration;
  }
}
