const fs = require("node:fs");
const { decodeText } = require("../../dist/rules/files/decode");
const { fileStamp } = require("../../dist/rules/files/stamp");
const { containing, faultOf, project } = require("./support");

describe("decodeText", () => {
  const text = "const télé = '€ 犯';\r\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");

  test.each([
    ["utf-8", false, Buffer.from(text)],
    ["utf-8", true, Buffer.from(`\ufeff${text}`)],
    ["utf-16le", true, utf16(`\ufeff${text}`)],
    ["utf-16le", false, utf16(text)],
    ["utf-16be", true, utf16(`\ufeff${text}`).swap16()],
    ["utf-16be", false, utf16(text).swap16()],
  ])("%s, marked: %s", (encoding, bom, bytes) => expect(decodeText(bytes, "/a.js")).toEqual({ text, encoding, bom }));

  test("a declared encoding is used unless a mark says otherwise", () => {
    const options = { encoding: "windows-1252" };
    expect(decodeText(Buffer.from([0x80, 0xe9]), "/a", options).text).toBe("€é");
    expect(decodeText(Buffer.from("\ufeffé"), "/a", options).text).toBe("é");
  });

  test.each([
    [Buffer.from("a\nb télé", "latin1"), "0xE9", "a.js:2:4"],
    [utf16("\ufeffabc").subarray(0, 7), "UTF-16LE", "a.js:1:1"],
    [Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), "UTF-32", "a.js:1:1"],
  ])("refuses to guess: %#", (bytes, cause, at) => {
    expect(faultOf(() => decodeText(bytes, "/a.js"))).toMatchObject({
      code: "bad-encoding",
      message: containing(cause),
      at,
    });
  });
});

describe("fileStamp", () => {
  afterEach(() => jest.restoreAllMocks());

  test("is nothing for what is not there", () => {
    const { path } = project({ file: "" });
    expect([fileStamp(path("none")), fileStamp(path("file/below"))]).toEqual([undefined, undefined]);
  });

  test("sees a rewrite that the clock missed, and stays the same as the file ages", () => {
    const { path, write } = project({ file: "one" });
    const stats = fs.statSync(path("file"));
    jest.spyOn(fs, "statSync").mockReturnValue(stats);
    const now = jest.spyOn(Date, "now").mockReturnValue(stats.ctimeMs);
    const first = fileStamp(path("file"));
    write("file", "two");
    now.mockReturnValue(stats.ctimeMs + 60_000);
    const second = fileStamp(path("file"));
    expect(second).not.toBe(first);

    const read = jest.spyOn(fs, "readFileSync");
    expect(fileStamp(path("file"))).toBe(second);
    expect(read).not.toHaveBeenCalled();
  });
});
