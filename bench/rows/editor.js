const { spawn } = require("node:child_process");
const { once } = require("node:events");
const { setTimeout: sleep } = require("node:timers/promises");
const { Client } = require("../../test/editor/client");
const { scratch } = require("../../test/support/scratch");
const { duration, MAIN, median, runNode, settings } = require("../support/measure");
const { hls, sampleOf } = require("../support/real");

/** Only the second changes what other files can know, and so has the project linked anew. */
const EDITS = {
  "an edit of a statement": (run) => `console.log(${run});`,
  "a renamed export": (run) => `export function probe${run}() {}`,
};

/** An edit is timed from the change until the diagnostics of that version have come, for both devices. */
module.exports = async () => {
  const cwd = hls();
  const colds = [1, 2, 3].map(() => runNode(cwd, MAIN, "check").time);
  process.env.ANNOCRACY_CACHE = scratch();
  const args = ["-r", require.resolve("../support/usage"), MAIN, "lsp", "--stdio"];
  const client = new Client(cwd, spawn(process.execPath, args, { cwd, stdio: ["pipe", "pipe", "inherit", "ipc"] }));
  const cpu = async () => (client.child.send(""), await once(client.child, "message"))[0].cpu;
  const clock = settings.clock === "wall" ? () => performance.now() : cpu;
  const idle = async () => {
    for (let before = -Infinity, after; (after = await cpu()) - before > 15; before = after) await sleep(600);
  };
  await client.initialize({ device: "light" });
  const spans = Object.keys(EDITS).map(() => []);
  for (const file of sampleOf(cwd)) {
    const answered = () => client.until(() => client.diagnostics(file).length);
    const lines = Object.values(EDITS);
    await client.open(file, [client.textOf(file), ...lines.map((line) => line(0))].join("\n"));
    await answered();
    await idle();
    for (const [kind, line] of lines.entries()) {
      const own = [];
      for (let run = 0; run < (settings.runs ?? 5); run++) {
        const before = await clock();
        await client.type(file, line(run), line(run + 1));
        await answered();
        own.push((await clock()) - before);
      }
      spans[kind].push(median(own));
    }
  }
  await client.stop();
  delete process.env.ANNOCRACY_CACHE;
  return Object.keys(EDITS).flatMap((edit, kind) => [
    rowOf(`${edit} in hls.js, in the median file`, median(spans[kind]), median(colds)),
    rowOf(`${edit} in hls.js, in the slowest file`, Math.max(...spans[kind]), median(colds)),
  ]);
};

function rowOf(what, time, cold) {
  return {
    work: `the language server's answer to ${what} of 16`,
    goal: "5% of a cold check",
    measured: `${((100 * time) / cold).toFixed(1)}%`,
    met: time / cold <= 0.05,
    beside: `${duration(time)} against ${duration(cold)}`,
  };
}
