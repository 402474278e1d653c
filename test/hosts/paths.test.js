const path = require("node:path");
const { transform } = require("../support/build");
const { CONFIG, removeScratch, scratch } = require("../support/scratch");

const FOLDER = "My Projects (x86)/tv [ü] $& #1";
const XML = `<rule-definition id="loud">\r\n<comparison device-property="volume" comparator="&gt;" value="5"/>\r\n</rule-definition>`;

afterAll(removeScratch);

test("paths written the Windows way, in a folder named the Windows way", () => {
  const config = {
    ...CONFIG,
    rules: ["rules\\sound.xml"],
    dataSources: [{ type: "csv", file: ".\\data\\devices.csv" }],
    include: ["..\\src\\**\\*.js"],
    exclude: ["..\\src\\old"],
    alias: { lib: "..\\src\\lib" },
  };
  const files = {
    "config/annocracy.config.json": JSON.stringify(config),
    "config/rules/sound.xml": XML,
    "config/data/devices.csv": "id,volume\r\nbare,1\r\nfull,9\r\n",
    "src/lib/sound.js": `/** @Existence("loud") */\r\nexport function play() {}\r\nexport class A { /** @Existence("loud") */ near() {} }`,
    "src/old/old.js": `export class B { /** @Existence("loud") */ far() {} }`,
    "src/main.js": `import { play } from "lib/sound";\r\nplay();\r\nexport function use(x) { x.near(); x.far(); }`,
  };
  const root = path.join(
    scratch(Object.fromEntries(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text]))),
    FOLDER,
  );
  const { code } = transform(root, "src/main.js", { device: "bare", config: "config\\annocracy.config.json" });
  expect(code).toBe("export function use(x) {\n  x.near?.();\n  x.far();\n}");
});
