const path = require("node:path");
const { removeScratch, scratch } = require("../support/scratch");
const { typeErrors } = require("../support/typescript");

const IMPORTS = `import { Existence, Implementation, ImplementationOwner, Implementations, Inline, property, rule } from "annocracy";`;

const EVERY_USE = `
  @Existence("a")
  export class Everything {
    @Existence({ dependsOn: "a" }) field = 1;
    @Existence("a") static shared = "";
    @Existence("a") accessor kept = true;
    @Existence("a") get size(): number { return property("width") / 2; }
    @Existence("a") set size(value: number) { this.field = value; }
    @Implementation("a", "one") @Implementation({ dependsOn: "b", implementationOwner: "one" }) first(): void {}
    @Implementations([Implementation("a", "one"), { dependsOn: "b", implementationOwner: "one" }]) second(): void {}
    @ImplementationOwner one(): void {}
    @Inline static twice<T>(value: T): T[] { return rule("a") ? [value, value] : []; }
  }`;

function errorsIn(source, experimentalDecorators) {
  const paths = { annocracy: [path.join(path.dirname(require.resolve("annocracy")), "index.d.ts")] };
  const options = { strict: true, target: "es2022", module: "preserve", lib: ["es2022"], types: [], paths };
  return typeErrors(scratch({ "main.ts": IMPORTS + source }), ["main.ts"], { ...options, experimentalDecorators });
}

afterAll(removeScratch);

describe.each([false, true])("with experimentalDecorators: %s", (experimental) => {
  test("every annotation fits every place", () => {
    // The older decorators allow one on only the first of a pair of accessors.
    const source = experimental ? EVERY_USE.replace('@Existence("a") set', "set") : EVERY_USE;
    expect(errorsIn(source, experimental)).toEqual([]);
  });

  test("wrong arguments do not", () => {
    const errors = errorsIn(`class A { @Existence(1) a() {} @Implementation("a") b() {} }`, experimental);
    expect(errors).toEqual([expect.stringContaining("TS2345"), expect.stringContaining("TS2345")]);
  });
});
