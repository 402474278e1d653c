const { containing, engineFor, faultOf, where } = require("./support");

const devices = {
  big: { properties: { width: 1024, os: "3.10", maker: "Télé", camera: true } },
  small: { properties: { width: 96, os: "3.2", maker: "Acme", camera: false } },
};
const load = (xml) => engineFor({ rules: ["rules.xml", { known: "true" }], devices }, { "rules.xml": xml });
const comparison = (property, comparator, value) =>
  `<comparison device-property="${property}" comparator="${comparator}" value="${value}"/>`;
const define = (id, body) => `<rule-definition id="${id}">${body}</rule-definition>`;
const french = define("french", comparison("maker", "==", "Télé"));

test("conditions nest, siblings mean and, and the property decides the order", () => {
  const engine = load(
    define(
      "roomy",
      comparison("width", "&gt;=", 240) + comparison("os", ">", "3.9") + comparison("camera", "==", "TRUE"),
    ) +
      define(
        "either",
        `<or><rule ref="ROOMY"/><and>${comparison("width", "&lt;", 100)}<rule ref="known"/></and></or>`,
      ) +
      define("not-both", `<not><rule ref="roomy"/><rule ref="either"/></not>`),
  );
  expect(["roomy", "either", "not-both"].map((id) => where(engine, id))).toEqual([
    ["big"],
    ["big", "small"],
    ["small"],
  ]);
});

test.each([
  ["no root", french],
  [
    "no root, but a declaration",
    `<?xml version="1.0"?>\n<!-- note -->${french}${define("other", '<rule ref="french"/>')}`,
  ],
  [
    "any root, CRLF and a mark",
    `\ufeff\r\n<?xml version="1.0"?>\r\n<anything xmlns="urn:x" id="1">\r\n${french}</anything>`,
  ],
  ["a document type", `<!DOCTYPE rules SYSTEM "rules.dtd"><rules>${french}</rules>`],
  [
    "other case and spaces",
    `<Rule-Definition ID = " french "><COMPARISON Device-Property="Maker " comparator=" ==" value=" T&#233;lé "/></Rule-Definition>`,
  ],
  ["a declared encoding", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${french}`, "latin1")],
  ["UTF-16", Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${french}`, "utf16le")],
  ["UTF-8 that still claims UTF-16", `<?xml version="1.0" encoding="UTF-16"?>${french}`],
])("reads a file with %s", (_, xml) => expect(where(load(xml), "french")).toEqual(["big"]));

test.each([
  ["<rules>\n<rule-definition id='a'>", "invalid-xml", "2:1", "Close"],
  [`\n${define("a", comparison("width", "<", 1))}`, "invalid-xml", "2:73", "&lt;"],
  [`<!DOCTYPE r [<!ENTITY e "x">]>\n${define("&e;", "")}`, "invalid-xml", "2:24", "never expanded"],
  [`<!DOCTYPE r [<!ENTITY e SYSTEM "other.xml">]>\n<r>&e;</r>`, "invalid-xml", "2:6", "never expanded"],
  [`\n${define("&constructor;", "")}`, "invalid-xml", "2:34", "never expanded"],
  [`${french}\nwide = yes`, "invalid-xml", "2:1", "Correct"],
  [Buffer.from(french, "latin1"), "bad-encoding", "1:90", "declare its encoding"],
  ["", "invalid-rule-file", "1:1", "Restore"],
  [`<rules>\n<rule-defintion id="a"/></rules>`, "invalid-rule-file", "2:1", "'rule-definition'"],
  [define("a", "\n<comparision/>"), "invalid-rule-file", "2:1", "'comparison'"],
  [define("a", "\n<or/>"), "invalid-rule-file", "2:1", "<comparison>"],
  [define("a", "\n<rule/>"), "invalid-rule-file", "2:1", "ref="],
  [define("a", `\n${comparison("width", "=>", 1)}`), "invalid-rule-file", "2:1", ">="],
  [define("a", `\n${comparison("width", "==", "1,5")}`), "invalid-rule-file", "2:1", "decimal point"],
  [define("a", '\n <rule ref="knwon"/>'), "unknown-rule", "2:2", "'known'"],
  [define("a", `\n ${comparison("widht", "==", 1)}`), "unknown-property", "2:2", "'width'"],
  [`${french}\n${french}`, "duplicate-rule", "2:1", "rename"],
  [`\n${"<and>".repeat(100_000)}`, "limit-exceeded", "2:501", "Flatten"],
])("%#: refuses at the right place", (xml, code, at, fix) => {
  expect(faultOf(() => load(xml).build("big"))).toMatchObject({ code, at: `rules.xml:${at}`, fix: containing(fix) });
});
