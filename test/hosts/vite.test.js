const { testWatching } = require("./support/matrix");

describe("the dev server follows", () => testWatching("vite", { clean: { serve: true } }));
describe("`vite build --watch` follows", () => testWatching("vite"));
