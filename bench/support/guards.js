// The media player as its author would write it with `define`: each entry is a piece of its text, and the guard for it.
// The guards are placed so that tree shaking can do the rest. `#` stands for the piece.

const statement = (flag) => `if (${flag}) #`;
const value = (flag) => `${flag} ? # : undefined`;
const child = (flag) => `{${flag} && #}`;
const members = (flag) => `...(${flag} ? { # } : {})`;
const element = (flag) => `...(${flag} ? [#] : [])`;

const GUARDS = {
  "page.ts": [['document.addEventListener("click", draw);', statement("POINTER")]],
  "input/keys.ts": [
    ["403: commands.nextSound", members("EQUALIZER")],
    ["69: commands.nextSound", members("EQUALIZER")],
    [/187: .*\s+189: commands.quieter/, members("VOLUME")],
    [/(?<=\.\.\.)REMOTE/, "(HAS_REMOTE ? # : {})"],
    [/(?<=\.\.\.)KEYBOARD/, "(HAS_KEYBOARD ? # : {})"],
  ],
  "library/tracks.ts": [[/\{\s+title: "Glasshouse"[^}]*\}/, element("LOSSLESS")]],
  "player/player.ts": [
    ["0.8", value("VOLUME")],
    ["new Equalizer()", value("EQUALIZER")],
    ["new Spectrum(SAMPLE_RATE)", value("VISUALIZER")],
    [
      /this.position = clamp\(seconds.*\s+\}[^]*?seekToSegment\(.*(?<owner>[^}]*)/,
      (_, owner) => `if (SEGMENT_SEEK) {${owner}} else this.position = clamp(seconds, 0, this.track.seconds);`,
    ],
    ["this.volume = clamp(this.volume + by, 0, 1);", statement("VOLUME")],
    ["this.equalizer.shape(samples);", statement("EQUALIZER")],
    ["this.spectrum.analyse(samples);", statement("VISUALIZER")],
    [/for .* \*= this.volume;/, statement("VOLUME")],
  ],
  "ui/App.tsx": [
    ['rule("remote") ? "Red button sound" : "E sound"', element("EQUALIZER")],
    ['"+ − volume"', element("VOLUME && HAS_KEYBOARD")],
  ],
  "ui/Buttons.tsx": [
    [/<Button label="Sound".*/, child("EQUALIZER")],
    [/<Button label="Quieter".*/, child("VOLUME")],
    [/<Button label="Louder".*/, child("VOLUME")],
  ],
  "ui/Cover.tsx": [[/const random = [^]*?<\/svg>\s+\);/, "if (GRADIENTS) { # } else return FlatCover({ track });"]],
  "ui/NowPlaying.tsx": [
    [/<p class="chip">Equalizer.*/, child("EQUALIZER")],
    [/<p class="chip">\{`Volume.*/, child("VOLUME")],
    [/<Visualizer .*/, child("VISUALIZER")],
    [/<Buttons .*/, child("POINTER")],
  ],
  "ui/Playlist.tsx": [
    ["onclick={() => player.play(index)}", "{...(POINTER ? { onclick: () => player.play(index) } : {})}"],
  ],
  "util/time.ts": [['String(value).padStart(2, "0")', "PAD_START ? # : twoDigitsByHand(value)"]],
};

const RULES = {
  EQUALIZER: "equalizer",
  GRADIENTS: "gradients",
  HAS_KEYBOARD: "keyboard",
  HAS_REMOTE: "remote",
  LOSSLESS: "lossless",
  PAD_START: "padStart",
  POINTER: "pointer",
  SEGMENT_SEEK: "segmentSeek",
  VISUALIZER: "visualizer",
  VOLUME: "volume",
};

/** A source of the example, with guards and without decorators. */
function withGuards(name, source) {
  let text = source;
  for (const [piece, guard] of GUARDS[name] ?? []) {
    if (text.replace(piece, "") === text)
      throw new Error(`${name} no longer holds ${piece}: mend bench/support/guards.js`);
    text = text.replace(piece, typeof guard === "string" ? guard.replace("#", () => "$&") : guard);
  }
  return text
    .replace(/^import .* from "annocracy";$|^\s*@(Existence|Implementation|Inline).*$/gm, "")
    .replaceAll('rule("remote")', "HAS_REMOTE")
    .replaceAll('property("label")', "LABEL")
    .replaceAll('property("audio.sampleRate")', "RATE");
}

function definitionsFor(build) {
  const flags = Object.entries(RULES).map(([flag, rule]) => [flag, build.holds(rule)]);
  return { ...Object.fromEntries(flags), LABEL: build.property("label"), RATE: build.property("audio.sampleRate") };
}

const GUARD_COUNT = Object.values(GUARDS).flat().length;

module.exports = { definitionsFor, GUARD_COUNT, withGuards };
