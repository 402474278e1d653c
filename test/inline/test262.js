// Runs tc39/test262's test/language before and after inlining every plain function:
//   node test/inline/test262.js PATH/TO/test262 [FOLDER]
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");
const { inline, summary, tagEverything, tally } = require("./support/inline");

const [root, folder = "test/language"] = process.argv.slice(2);
if (!root) throw new Error("usage: node test/inline/test262.js PATH/TO/test262 [FOLDER]");

const harness = new Map();
function harnessScript(name) {
  if (!harness.has(name)) harness.set(name, new vm.Script(fs.readFileSync(path.join(root, "harness", name), "utf8")));
  return harness.get(name);
}

function listed(key, source) {
  const [, list = ""] = new RegExp(`^${key}: *\\[(.*)\\]`, "m").exec(source) ?? [];
  return list.split(/, */).filter(Boolean);
}

function passes(code, includes, isAsync) {
  let printed = "";
  const context = vm.createContext({ print: (text) => (printed += text) }, { microtaskMode: "afterEvaluate" });
  context.$262 = { global: vm.runInContext("this", context), evalScript: (text) => vm.runInContext(text, context) };
  try {
    for (const name of ["assert.js", "sta.js", ...(isAsync ? ["doneprintHandle.js"] : []), ...includes]) {
      harnessScript(name).runInContext(context);
    }
    vm.runInContext(code, context, { timeout: 10_000 });
    return !isAsync || printed === "Test262:AsyncTestComplete";
  } catch {
    return false;
  }
}

/** Nothing where Babel cannot parse it. */
function tagged(source) {
  try {
    return tagEverything(source);
  } catch {
    return undefined;
  }
}

function faultOf(source, includes, isAsync, totals) {
  try {
    const result = inline(source);
    tally(totals, result);
    return passes(result.code, includes, isAsync) ? undefined : "fails";
  } catch (error) {
    return error.message;
  }
}

process.on("unhandledRejection", () => {});
const totals = { runs: 0, changed: 0 };
const files = fs
  .readdirSync(path.join(root, folder), { recursive: true })
  .filter((name) => /(?<!_FIXTURE)\.js$/.test(name));
for (const file of files.sort()) {
  const text = fs.readFileSync(path.join(root, folder, file), "utf8");
  const [flags, includes] = [listed("flags", text), listed("includes", text)];
  if (/^negative:/m.test(text) || flags.includes("module")) continue;
  const sloppy = flags.includes("onlyStrict") ? [] : [""];
  const strict = flags.includes("noStrict") || flags.includes("raw") ? [] : ['"use strict";\n'];
  for (const prologue of [...sloppy, ...strict]) {
    const source = tagged(prologue + text);
    if (!source?.includes("@Inline")) break;
    if (!passes(prologue + text, includes, flags.includes("async"))) continue;
    totals.runs++;
    const fault = faultOf(source, includes, flags.includes("async"), totals);
    if (fault) console.log(`${file}${prologue && " (strict)"}: ${fault}`);
    if (fault) totals.changed++;
  }
}
console.log(`${totals.runs} runs that pass as they are and have a function to inline; ${totals.changed} changed`);
console.log(summary(totals));
process.exitCode = totals.changed > 0 ? 1 : 0;
