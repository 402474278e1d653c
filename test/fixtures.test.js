const path = require("node:path");
const { checkFixture, fixtureFiles, readFixtures, writeFixtures } = require("./support/fixtures");
const { removeScratch } = require("./support/scratch");

// Each case's warnings are compared through the metadata.
beforeAll(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterAll(removeScratch);

describe.each(fixtureFiles().map((file) => [path.relative(__dirname, file), file]))("%s", (_, file) => {
  const fixtures = readFixtures(file);
  for (const fixture of fixtures) test(fixture.title, () => checkFixture(fixture));
  if (process.env.UPDATE_FIXTURES) afterAll(() => writeFixtures(file, fixtures));
});
