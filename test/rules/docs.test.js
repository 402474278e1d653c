const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { annocracy, project } = require("./support");

const ROOT = path.join(__dirname, "../..");

/** A block with a title is a file, and a `console` block holds commands with what they print. */
test.each(["rules.md", "devices.md", "data-sources.md"])("the samples of docs/%s print what it says", (page) => {
  const { cwd, write } = project();
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(ROOT, path.join(cwd, "node_modules/annocracy"), "junction");
  expect.hasAssertions();
  for (const [, info, body] of fs
    .readFileSync(path.join(ROOT, "docs", page), "utf8")
    .matchAll(/^```(.+)\n([^]*?)^```/gm)) {
    if (info !== "console") {
      write(/title="(.+)"/.exec(info)[1], body);
      continue;
    }
    for (const session of body.split(/^\$ /m).slice(1)) {
      const [line, ...output] = session.split("\n");
      const [program, ...args] = line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, ""));
      const env = { ...process.env, FORCE_COLOR: "0" };
      const { stdout, stderr } =
        program === "node"
          ? spawnSync(process.execPath, args, { cwd, env, encoding: "utf8" })
          : annocracy(cwd, ...args);
      expect({ line, stdout, stderr }).toEqual({ line, stdout: output.join("\n"), stderr: "" });
    }
  }
});
