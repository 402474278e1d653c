// Jest cannot load Babel 8's ES modules from CommonJS on Node 22, so Node's own runner stands in for it.
const path = require("node:path");
const { after, before, describe, mock, test } = require("node:test");
const { format } = require("node:util");
const { expect } = require("expect");
const { babel } = require("../support/build");
const { checkFixture, fixtureFiles, readFixtures } = require("../support/fixtures");

function withEach(declare) {
  const each = (rows) => (title, body) => {
    for (const row of rows.map((given) => [given].flat())) {
      declare(format(title, ...row.slice(0, title.split("%").length - 1)), () => body(...row));
    }
  };
  return Object.assign((title, body) => declare(title, () => body()), { each });
}

Object.assign(globalThis, {
  afterAll: after,
  beforeAll: before,
  describe: withEach(describe),
  expect,
  test: withEach(test),
});
mock.method(console, "warn", () => {});

test("this is Babel 8 on Node 22", () => {
  expect(babel.version).toMatch(/^8\./);
  expect(process.version).toMatch(/^v22\./);
});

for (const file of fixtureFiles()) {
  describe(path.basename(file), () => {
    for (const fixture of readFixtures(file))
      test(fixture.title, () => checkFixture(fixture, { compareOutput: false }));
  });
}

for (const name of ["neighbours", "babel-contract"]) describe(name, () => void require(`../hosts/${name}.test`));
