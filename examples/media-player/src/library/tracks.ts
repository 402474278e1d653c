export interface Track {
  title: string;
  album: string;
  format: string;
  seconds: number;
  /** The colour of its cover, in degrees. */
  hue: number;
  beatsPerMinute: number;
  /** The tune, in semitones from middle C. */
  notes: number[];
}

export const TRACKS: Track[] = [
  {
    title: "Harbour Lights",
    album: "Night Ferry",
    format: "MP3",
    seconds: 214,
    hue: 200,
    beatsPerMinute: 96,
    notes: [0, 4, 7, 12, 9, 7, 4, 2],
  },
  {
    title: "Paper Kites",
    album: "Open Windows",
    format: "MP3",
    seconds: 187,
    hue: 330,
    beatsPerMinute: 120,
    notes: [5, 9, 12, 16, 14, 12, 9, 7],
  },
  // @Existence("lossless")
  {
    title: "Glasshouse",
    album: "Studio Masters",
    format: "FLAC",
    seconds: 305,
    hue: 150,
    beatsPerMinute: 72,
    notes: [-3, 0, 4, 9, 11, 9, 4, 0],
  },
  {
    title: "Slow Orbit",
    album: "Night Ferry",
    format: "MP3",
    seconds: 242,
    hue: 265,
    beatsPerMinute: 84,
    notes: [2, 5, 9, 14, 12, 9, 5, 4],
  },
  {
    title: "Copper Morning",
    album: "Open Windows",
    format: "MP3",
    seconds: 163,
    hue: 25,
    beatsPerMinute: 132,
    notes: [7, 11, 14, 19, 16, 14, 11, 9],
  },
];
