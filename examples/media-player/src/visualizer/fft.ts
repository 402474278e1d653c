/** A radix-2 fast Fourier transform. Its tables are made at load time, so no bundler can drop an import of it. */

export const FFT_SIZE = 2048;

const cosines = new Float64Array(FFT_SIZE / 2);
const sines = new Float64Array(FFT_SIZE / 2);
const hannWindow = new Float64Array(FFT_SIZE);
const reversed = new Uint16Array(FFT_SIZE);

for (let index = 0; index < FFT_SIZE; index++) {
  const angle = (2 * Math.PI * index) / FFT_SIZE;
  hannWindow[index] = 0.5 - 0.5 * Math.cos(angle);
  reversed[index] = (reversed[index >> 1] >> 1) | (index & 1 ? FFT_SIZE / 2 : 0);
  if (index < FFT_SIZE / 2) {
    cosines[index] = Math.cos(angle);
    sines[index] = -Math.sin(angle);
  }
}

/** How strong each frequency is in the first `FFT_SIZE` samples. */
export function magnitudes(samples: Float32Array): Float64Array {
  if (samples.length < FFT_SIZE) throw new RangeError(`A Fourier transform needs ${FFT_SIZE} samples`);
  const real = new Float64Array(FFT_SIZE);
  const imaginary = new Float64Array(FFT_SIZE);
  for (let index = 0; index < FFT_SIZE; index++) real[reversed[index]] = samples[index] * hannWindow[index];
  for (let half = 1; half < FFT_SIZE; half *= 2) combineHalves(real, imaginary, half);
  return real.subarray(0, FFT_SIZE / 2).map((part, bin) => (4 * Math.hypot(part, imaginary[bin])) / FFT_SIZE);
}

function combineHalves(real: Float64Array, imaginary: Float64Array, half: number): void {
  const stride = FFT_SIZE / (2 * half);
  for (let start = 0; start < FFT_SIZE; start += 2 * half) {
    for (let step = 0; step < half; step++) {
      const even = start + step;
      const odd = even + half;
      const turnedReal = real[odd] * cosines[step * stride] - imaginary[odd] * sines[step * stride];
      const turnedImaginary = real[odd] * sines[step * stride] + imaginary[odd] * cosines[step * stride];
      real[odd] = real[even] - turnedReal;
      imaginary[odd] = imaginary[even] - turnedImaginary;
      real[even] += turnedReal;
      imaginary[even] += turnedImaginary;
    }
  }
}
