// One project, and the edits that each host must follow. Every step changes what the build prints.
const { existing } = require("../../support/scratch");

const tag = (rule) => (rule ? `/** @Existence("${rule}") */ ` : "");
const audio = ({ play, stop, volume }) => `
  ${tag(play)}export function play() { console.log("play"); }
  ${tag(stop)}export function stop() { console.log("stop"); }
  ${tag(volume)}export const volume = 1;`;
const extra = (rule) => `${tag(rule)}export function extra() { console.log("extra"); }`;
const rules = (width) =>
  `<rule-definition id="wide"><comparison device-property="width" comparator="&gt;=" value="${width}"/></rule-definition>`;
const sheet = (width) => `id,width\nsmall,${width}\nlarge,2000\n`;

const CONFIG = JSON.stringify({
  rules: ["rules.xml", { always: "width > 0" }],
  dataSources: [{ type: "csv", file: "devices.csv" }],
  types: { width: "number" },
});

const FILES = {
  "annocracy.config.json": CONFIG,
  "rules.xml": rules(320),
  "devices.csv": sheet(128),
  "src/audio.js": audio({ play: "wide" }),
  "src/extra/index.js": extra(),
  "src/poke.js": "export function poke(thing) { thing.beep(); }",
  "src/main.js": `
    import { play, stop, volume } from "./audio.js";
    import { extra } from "./extra";
    import { poke } from "./poke.js";
    play();
    stop();
    extra();
    try { poke({}); console.log("guarded"); } catch {}
    if (volume > 5) console.log("loud"); else console.log("end");`,
};

/** Each has files to write (`null` deletes), and then what `small` prints or a text in its error. */
const EDITS = [
  { name: "the first build", prints: "stop extra end" },
  {
    name: "an annotation changed in another file",
    files: { "src/audio.js": audio({ play: "always" }) },
    prints: "play stop extra end",
  },
  {
    name: "an annotation removed, and one added",
    files: { "src/audio.js": audio({ stop: "wide" }) },
    prints: "play extra end",
  },
  { name: "every annotation removed", files: { "src/audio.js": audio({}) }, prints: "play stop extra end" },
  {
    name: "an annotation added to a file that had none",
    files: { "src/audio.js": audio({ play: "wide" }) },
    prints: "stop extra end",
  },
  { name: "a changed rule file", files: { "rules.xml": rules(100) }, prints: "play stop extra end" },
  { name: "a changed data file", files: { "devices.csv": sheet(64) }, prints: "stop extra end" },
  {
    name: "a new annotated file that nothing imports",
    files: { "src/extra/beeper.js": `export class Beeper { ${tag("wide")}beep() {} }` },
    prints: "stop extra guarded end",
  },
  { name: "a deleted file", files: { "src/extra/beeper.js": null }, prints: "stop extra end" },
  { name: "a new file that takes over an import", files: { "src/extra.js": extra("wide") }, prints: "stop end" },
  {
    name: "an error that another file causes",
    files: { "src/audio.js": audio({ volume: "wide" }) },
    fails: "main.js:9",
  },
  {
    name: "that error cleared by mending the other file",
    files: { "src/audio.js": audio({}) },
    prints: "play stop end",
  },
  { name: "a broken config", files: { "annocracy.config.json": "{ rules" }, fails: "annocracy.config.json:1" },
  { name: "the config mended", files: { "annocracy.config.json": CONFIG }, prints: "play stop end" },
];

/** For disk caches, after `EDITS`. A watcher keeps its device for as long as it runs. */
const SWITCHES = [
  { name: "another device", target: { device: "large" }, prints: "play stop extra end" },
  { name: "another device through ANNOCRACY_DEVICE", target: { env: "small" }, prints: "play stop end" },
  { name: "another value of ANNOCRACY_DEVICE", target: { env: "large" }, prints: "play stop extra end" },
];

/** The project as it is after a step. */
function filesAfter(step) {
  const steps = EDITS.slice(0, EDITS.includes(step) ? EDITS.indexOf(step) + 1 : undefined);
  const files = Object.assign({}, FILES, ...steps.map(({ files }) => files));
  return existing(files);
}

module.exports = { EDITS, FILES, filesAfter, SWITCHES };
