// Preloaded into a measured process. It reports whenever its parent asks, or else on file descriptor 3 at its exit.
const fs = require("node:fs");

function usage() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return { cpu: (userCPUTime + systemCPUTime) / 1000, memory: maxRSS / 1024 };
}

if (process.send) process.on("message", () => process.send(usage()));
else if (require("node:worker_threads").isMainThread)
  process.on("exit", () => fs.writeSync(3, JSON.stringify(usage())));
