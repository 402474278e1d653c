// The published code that the benchmarks build. `npm run bench` installs it.
const fs = require("node:fs");
const { COMPILER_OPTIONS, excalidrawSources } = require("../../test/real/excalidraw/sources");
const { writePort } = require("../../test/real/hls/port");
const { scratch } = require("../../test/support/scratch");

/** What a viewer for a TV could do without: a file, and the start of a declaration in it. */
const TAGGED = [
  ["analytics.ts", "export const trackEvent ="],
  ["clients.ts", "export const renderRemoteCursors ="],
  ["renderer/renderSnaps.ts", "export const renderSnaps ="],
  ["components/HintViewer.tsx", "export const HintViewer ="],
  ["components/Toast.tsx", "export const Toast ="],
  ["components/HelpDialog.tsx", "export const HelpDialog ="],
  ["components/PasteChartDialog.tsx", "export const PasteChartDialog ="],
  ["components/FollowMode/FollowMode.tsx", "const FollowMode ="],
  ["components/App.tsx", "private openEyeDropper ="],
  ["components/App.tsx", "private maybeCacheVisibleGaps("],
  ["components/App.tsx", "private maybeOpenContextMenuAfterPointerDownOnTouchDevices ="],
];

function excalidraw() {
  const files = Object.fromEntries(Object.entries(excalidrawSources()).map(([name, text]) => [`src/${name}`, text]));
  for (const [name, start] of TAGGED) {
    const file = `src/excalidraw/${name}`;
    if (!files[file].includes(start)) throw new Error(`${name} has no '${start}'`);
    files[file] = files[file].replace(start, `/** @Existence("editor") */ ${start}`);
  }
  const devices = { full: { properties: { mouse: true } }, light: { properties: { mouse: false } } };
  return scratch({
    ...files,
    "annocracy.config.json": JSON.stringify({ include: ["src"], rules: { editor: "mouse == true" }, devices }),
    "tsconfig.json": JSON.stringify({ compilerOptions: COMPILER_OPTIONS }),
  });
}

/** Every ninth of a project's files by size, from the largest down. */
function sampleOf(root) {
  const files = fs.readdirSync(`${root}/src`, { recursive: true });
  const sources = files.filter((name) => /(?<!\.d)\.ts$/.test(name)).map((name) => `src/${name}`);
  const sizeOf = (name) => fs.statSync(`${root}/${name}`).size;
  return sources.sort((a, b) => sizeOf(b) - sizeOf(a)).filter((_, rank) => rank % 9 === 0);
}

/** `hls` and `excalidraw` each make a project with the devices `full` and `light`. */
module.exports = { hls: () => writePort(scratch()), excalidraw, sampleOf, TAGGED };
