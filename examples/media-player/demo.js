// Builds the player for every device, runs each build, and prints what differs.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { gzipSync } = require("node:zlib");
const { bundle } = require("./bundle");

function run(device, folder) {
  const screen = execFileSync(process.execPath, [path.join(folder, "main.js")], { encoding: "utf8" });
  return { device, lines: screen.trimEnd().split("\n"), script: fs.readFileSync(path.join(folder, "page.js")) };
}

function printSection(heading, lines) {
  console.log(`${heading}\n${lines.map((line) => `  ${line}\n`).join("")}`);
}

function sizeOf({ device, script }) {
  const bytes = (buffer) => buffer.length.toLocaleString("en").padStart(7);
  return `${device.padEnd(8)}${bytes(script)} bytes ${bytes(gzipSync(script))} gzipped`;
}

async function demo(out) {
  const builds = Object.entries(await bundle(out)).map(([device, folder]) => run(device, folder));
  const isShared = (line) => builds.every(({ lines }) => lines.includes(line));
  printSection("After the same five key presses, every device shows:", builds[0].lines.filter(isShared));
  for (const { device, lines } of builds)
    printSection(
      `${device} also shows:`,
      lines.filter((line) => !isShared(line)),
    );
  printSection("Size of the minified page:", builds.map(sizeOf));
  console.log(`To listen, open ${path.join(path.relative(".", out), "<device>", "index.html")} in a browser.`);
}

demo(path.resolve(process.argv[2] ?? path.join(__dirname, "build"))).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
