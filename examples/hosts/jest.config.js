// npx jest
const { deviceProjects } = require("annocracy/jest");

module.exports = { projects: deviceProjects() };
