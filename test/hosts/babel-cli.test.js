const { testWatching } = require("./support/matrix");

describe("`babel --watch` follows", () => testWatching("babel-cli"));
