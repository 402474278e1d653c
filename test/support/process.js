const { spawnSync } = require("node:child_process");

/** Runs a program to its end, and gives all that it printed. It throws where the exit status is not `status`. */
function run(command, args, { status = 0, env, ...options } = {}) {
  const outer = { ...process.env, NODE_ENV: undefined, JEST_WORKER_ID: undefined, ANNOCRACY_DEVICE: undefined };
  const result = spawnSync(command, args, { encoding: "utf8", env: { ...outer, NO_COLOR: "1", ...env }, ...options });
  if (result.error) throw result.error;
  const printed = (result.stdout + result.stderr).trim();
  if (result.status !== status)
    throw new Error(`${command} ${args.join(" ")} exited with ${result.status}:\n${printed}`);
  return printed;
}

const node = (args, options) => run(process.execPath, args, options);

module.exports = { node, run };
