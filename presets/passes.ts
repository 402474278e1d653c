import { existencePass } from "../plugins/existence/pass";
import { implementationPass } from "../plugins/implementation/pass";
import { inlinePass } from "../plugins/inline/pass";
import type { Pass } from "../plugins/shared/pass";

/** Swap first, so that absence sees the device's bodies; inline last, so that only what ships is copied. */
export const PASSES: readonly Pass[] = [implementationPass, existencePass, inlinePass];
