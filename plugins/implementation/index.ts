import { createPlugin } from "../shared/plugin";
import { implementationPass } from "./pass";

export = createPlugin("annocracy-implementation", [implementationPass]);
