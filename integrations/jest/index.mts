import deviceProjects from "./index.js";

export { deviceProjects, deviceProjects as default };
export const { createTransformer } = deviceProjects;
