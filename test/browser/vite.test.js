const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs");
const path = require("node:path");
const { launchChromium, openPage } = require("../support/chromium");
const { linkPackage } = require("../hosts/support/tools");
const { removeScratch, scratch } = require("../support/scratch");

const SERVE = `
  const server = await require(${JSON.stringify(require.resolve("vite"))}).createServer({ mode: "kiosk", server: { host: "127.0.0.1", port: 0 } });
  process.send((await server.listen()).resolvedUrls.local[0]);`;

let browser, server;

afterAll(async () => {
  server?.kill();
  await browser?.close();
  removeScratch();
});

test("a page from Vite's dev server follows a change of the device's properties", async () => {
  const cwd = scratch();
  fs.cpSync(path.join(__dirname, "../../examples/hosts"), cwd, { recursive: true });
  linkPackage(cwd);
  server = spawn(process.execPath, ["--eval", `(async () => {${SERVE}})()`], {
    cwd,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const [url] = await once(server, "message");
  browser = await launchChromium();
  const { page, errors } = await openPage(browser, "about:blank");
  const connected = page.waitForEvent("console", (message) => message.text() === "[vite] connected.");
  await page.goto(url);
  await connected;
  expect(await page.textContent("body")).toBe("Welcome, visitor.");

  const config = path.join(cwd, "annocracy.config.json");
  fs.writeFileSync(config, fs.readFileSync(config, "utf8").replace('"speakers": 0', '"speakers": 1'));
  await page.waitForSelector("body:has-text('Welcome, visitor. Ding!')");
  expect(errors).toEqual([]);
});
