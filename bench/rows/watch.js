const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");
const { setTimeout: sleep } = require("node:timers/promises");
const { duration, MAIN, median, settings } = require("../support/measure");
const { generatedProject, moduleText, nameOf } = require("../support/projects");

const SIZE = 10_000;
const editBody = (text) => text.replace("out of range", "beyond the limits");
const EDITS = [
  ["a body in a file without annotations", 1, editBody],
  ["a body in an annotated file", 0, editBody],
  ["an exported function's rule", 0, (text) => text.replace('@Existence("', '@Existence("!')],
];

/** The real command. A rebuild is timed from the write of the file to the line that reports it. */
module.exports = async () => {
  const cwd = generatedProject(SIZE);
  const args = ["-r", require.resolve("../support/usage"), MAIN, "build", "src", "-o", "out", "-d", "some", "--watch"];
  const started = performance.now();
  const child = spawn(process.execPath, args, { cwd, stdio: ["ignore", "pipe", "ignore", "ipc"] });
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  const clock = async () =>
    settings.clock === "wall" ? performance.now() - started : (child.send(""), await once(child, "message"))[0].cpu;
  const built = async () => {
    for (let line; !(line = await lines.next()).done;) if (line.value.startsWith("Built")) return clock();
    throw new Error("annocracy build --watch ended");
  };
  try {
    const cold = await built();
    await sleep(5000);
    const rows = [];
    for (const [kind, [what, offset, edit]] of EDITS.entries()) {
      const spans = [];
      for (let run = 0; run < (settings.runs ?? 9); run++) {
        const index = ((run * 1090 + kind * 300) % SIZE) + offset;
        const before = await clock();
        fs.writeFileSync(path.join(cwd, nameOf(index)), edit(moduleText(index)));
        spans.push((await built()) - before);
        await sleep(300);
      }
      rows.push(rowOf(what, median(spans), cold));
    }
    return rows;
  } finally {
    child.kill();
  }
};

function rowOf(what, time, cold) {
  return {
    work: `watch mode among 10,000 files, after an edit of ${what}`,
    goal: "2% of the cold build",
    measured: `${((100 * time) / cold).toFixed(1)}%`,
    met: time / cold <= 0.02,
    beside: `${duration(time)} against ${duration(cold)}`,
  };
}
