const { testWatching } = require("./support/matrix");

describe("the dev server follows", () => testWatching("vite", { clean: { serve: true } }));
describe("the dev server follows, though Vite's watcher misses the edits,", () =>
  testWatching("vite", { clean: { serve: true }, unwatched: "**/audio.js" }));
describe("`vite build --watch` follows", () => testWatching("vite"));
