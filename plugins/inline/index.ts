import { createPlugin } from "../shared/plugin";
import { inlinePass } from "./pass";

export = createPlugin("annocracy-inline", [inlinePass]);
