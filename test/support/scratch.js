const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

/** Two devices that differ in every rule but `never`. */
const CONFIG = {
  rules: {
    mp3: "audio.formats contains 'mp3'",
    wide: "screen.width >= 320",
    legacy: "engine == 'old'",
    never: "screen.width > 100000",
  },
  devices: {
    bare: { properties: { "audio.formats": ["midi"], "screen.width": 128, engine: "old" } },
    full: { properties: { "audio.formats": ["midi", "mp3"], "screen.width": 640, engine: "new" } },
  },
};

const made = [];

function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
  return root;
}

/** Takes each file's text, or null to delete it. With `force`, a file to delete need not exist. */
function applyEdit(root, files = {}, { force = false } = {}) {
  for (const [name, text] of Object.entries(files)) {
    if (text === null) fs.rmSync(path.join(root, name), { force });
    else writeFiles(root, { [name]: text });
  }
}

/** The files that edits have not deleted. */
const existing = (files) => Object.fromEntries(Object.entries(files).filter(([, text]) => text !== null));

/** A new folder with these files. Call `removeScratch` in `afterAll`. */
function scratch(files = {}) {
  made.push(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "annocracy-"))));
  return writeFiles(made.at(-1), files);
}

/** The same, with `CONFIG` unless the files bring their own. */
function scratchProject(files) {
  return scratch({ "annocracy.config.json": JSON.stringify(CONFIG), ...files });
}

function removeScratch() {
  for (const folder of made.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
}

module.exports = { applyEdit, CONFIG, existing, removeScratch, scratch, scratchProject, writeFiles };
