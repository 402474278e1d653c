const path = require("node:path");
const { scratch } = require("../../test/support/scratch");
const { MAIN, runNode } = require("./measure");

const WORKER = path.join(__dirname, "../workers/babel.js");

/** Contenders for `sideBySide`, each in a new process and with a new output folder. */
const babelAlone = (root) => () => runNode(root, WORKER);
const babelWithPreset =
  (root, ...nodeFlags) =>
  () =>
    runNode(root, ...nodeFlags, WORKER, "some");
const command =
  (root, ...flags) =>
  () =>
    runNode(root, MAIN, "build", "src", "--out", scratch(), ...flags);

module.exports = { babelAlone, babelWithPreset, command };
