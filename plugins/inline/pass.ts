import type { Pass } from "../shared/pass";

export const inlinePass: Pass = { name: "inline", features: ["Inline"], reach: "inlining", run: () => undefined };
