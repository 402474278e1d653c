const path = require("node:path");
const { pathToFileURL } = require("node:url");
const { annocracy } = require("../cli/support");
const { launchChromium, openPage, screenshot } = require("../support/chromium");
const { removeScratch, scratch, scratchProject } = require("../support/scratch");
const { largeProject } = require("../tools/large-project");

const EXAMPLE = path.join(__dirname, "../../examples/media-player");

let browser;
const pageErrors = [];

beforeAll(async () => {
  browser = await launchChromium();
});

afterEach(() => expect(pageErrors.splice(0).flat()).toEqual([]));

afterAll(async () => {
  await browser?.close();
  removeScratch();
});

async function write(root) {
  const file = path.join(scratch(), "report.html");
  await annocracy(root, "report", "--out", file);
  return pathToFileURL(file).href;
}

async function open(url, options) {
  const { page, errors } = await openPage(browser, url, options);
  pageErrors.push(errors);
  return page;
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const press = (page, ...keys) =>
  keys.reduce((done, key) => done.then(() => page.keyboard.press(key)), Promise.resolve());
const focused = (page) => page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent");

describe("the example", () => {
  let url;
  beforeAll(async () => {
    url = await write(EXAMPLE);
  });

  test("marks what the chosen device loses, with the reason one click away", async () => {
    const page = await open(`${url}#device=old-tv&file=src/player/player.ts`, {
      viewport: { width: 1440, height: 1180 },
    });
    expect(await textsOf(page, "mark.inlined")).toContainEqual(expect.stringContaining("clamp("));
    expect(await textsOf(page, "mark.swapped")).not.toEqual([]);
    await page.click("mark.removed:has-text('equalizer =')");
    expect((await textsOf(page, ".changes .chain li")).join("\n")).toMatch(
      /class 'Equalizer' has @Existence[^]*memory is 512/,
    );
    await page.evaluate("scrollTo(0, 0)");
    await screenshot(page, "report");

    await page.selectOption("#device", "desktop");
    expect(await page.locator("mark.removed:has-text('equalizer =')").count()).toBe(0);
  });

  test("a cause links to its line in the other file, and Back returns", async () => {
    const page = await open(`${url}#device=old-tv&file=src/player/player.ts`);
    await page.click("mark.removed:has-text('equalizer =')");
    await page.click(".changes a:has-text('equalizer.ts')");
    expect(await page.textContent(".line.linked")).toContain("@Existence");
    await page.goBack();
    await page.waitForSelector("h3:text-is('src/player/player.ts')");
    expect(await page.inputValue("#device")).toBe("old-tv");
  });

  test("works by keyboard alone", async () => {
    const page = await open(url);
    await press(page, "Tab", "Tab", "Tab", "ArrowDown");
    expect(await page.inputValue("#device")).toBe("new-tv");
    while (!/ on old-tv: /.test(await focused(page))) await press(page, "Tab");
    await press(page, "ArrowDown", "End", "Enter");
    expect(await page.textContent("#features h3")).toBe("gradients holds on desktop");

    await press(page, "/");
    await page.keyboard.type("player.ts");
    await press(page, "Enter");
    expect(await page.textContent(".pane header h3")).toBe("src/player/player.ts");
    await press(page, "Tab", "Tab", "Enter");
    const first = await focused(page);
    expect(await page.locator(".changes .chain").count()).toBe(1);
    await press(page, "n");
    expect(await focused(page)).not.toBe(first);
    await press(page, "ArrowUp");
    expect(await focused(page)).toBe(first);
  });

  test("follows the system's theme, has a switch, and fits a phone", async () => {
    const page = await open(url, { colorScheme: "dark", viewport: { width: 390, height: 800 } });
    const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
    expect(await background()).toBe("rgb(14, 17, 23)");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);
    await screenshot(page, "report-phone");
    await page.click("[aria-label='Dark theme']");
    expect(await background()).toBe("rgb(244, 245, 248)");
  });

  test("asks for nothing but itself", async () => {
    const page = await browser.newPage();
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(url, { waitUntil: "networkidle" });
    expect(requests).toEqual([url]);
  });
});

test("users' text stays text", async () => {
  const markup = `</script><b id="made">&amp;<!--`;
  const name = "a&b #1 %20 'ü'.js";
  const lines = ["\t// 😀 $& </SCRIPT >", `/** @Existence("odd") */ log(${JSON.stringify(markup)});`, "log(`\u2028`);"];
  const config = { rules: { odd: "label == '<i>'" }, devices: { [markup]: { properties: { label: markup } } } };
  const page = await open(
    await write(scratch({ "annocracy.config.json": JSON.stringify(config), [name]: lines.join("\r\n") })),
  );
  await page.click("mark");
  await page.click(".matrix button");
  await page.reload();
  await page.click("mark");
  expect(await page.locator("b, i").count()).toBe(0);
  expect(await textsOf(page, "option")).toEqual([markup]);
  expect(await textsOf(page, ".file-list .name")).toEqual([name]);
  expect(await textsOf(page, ".line")).toEqual(lines.join("\u2028").split("\u2028"));
  expect((await textsOf(page, "mark")).join("")).toBe(`log(${JSON.stringify(markup)});`);
  expect(await page.textContent(".changes .chain")).toContain(JSON.stringify(markup));
});

test("a device that does not build is shown as such, with its fault", async () => {
  const root = scratchProject({ "main.js": '/** @Existence("mp3") */ const a = 1;\nthrow a;' });
  const page = await open(await write(root));
  expect(await textsOf(page, ".bars button")).toEqual(["baredoes not build", expect.stringMatching(/^full\d+ B/)]);
  await page.click("summary");
  expect(await page.textContent("details .chain")).toContain("rule 'mp3' is false");
  await screenshot(page, "report-faults");
});

test("a long file is made as it comes into view", async () => {
  const text = `${"log(1);\n".repeat(20_000)}/** @Existence("mp3") */ log("last");\n`;
  const page = await open(await write(scratchProject({ "main.js": text })));
  await press(page, "n");
  expect(
    await page
      .locator("mark")
      .last()
      .evaluate((mark) => mark.closest(".line").dataset.line),
  ).toBe("20001");
  expect(await page.locator(".line").count()).toBeLessThan(1000);
});

test("with 1,000 files and 50 devices, devices that share a result each get their own values", async () => {
  const url = await write(scratch(largeProject({ files: 1000, rules: 200, devices: 50 })));
  const page = await open(url, { colorScheme: "dark", viewport: { width: 1440, height: 1180 } });
  expect(await page.locator(".file-list button").count()).toBe(1000);
  expect(await page.locator(".matrix td").count()).toBe(200 * 50);
  await page.fill("[type=search]", "module999.");
  await press(page, "Enter");
  for (const device of ["device-48", "device-49"]) {
    await page.selectOption("#device", device);
    await page.click(".changes button:has-text(\"'report999'\")");
    expect(await page.textContent(".changes .chain li:last-child")).toContain(`from device '${device}'`);
  }
  const [heading, pane] = await Promise.all(
    ["th[title=device-49]", "#features"].map((selector) => page.locator(selector).boundingBox()),
  );
  expect(heading.x + heading.width).toBeLessThanOrEqual(pane.x + pane.width);
  await page.fill("[type=search]", "");
  await page.evaluate("scrollTo(0, 0)");
  await screenshot(page, "report-large");
}, 900_000);
