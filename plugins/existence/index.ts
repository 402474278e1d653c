import { createPlugin } from "../shared/plugin";
import { existencePass } from "./pass";

export = createPlugin("annocracy-existence", [existencePass]);
