import { welcome } from "../src/welcome.js";

test("greets by name", () => {
  expect(welcome("Ada")).toContain("Welcome, Ada.");
});

// @Existence("sound")
test("chimes", () => {
  expect(welcome("Ada")).toContain("Ding!");
});

// @Existence("!sound")
test("is silent", () => {
  expect(welcome("Ada")).toBe("Welcome, Ada.");
});
