// eslint-disable-next-line @typescript-eslint/no-require-imports -- an import would copy the manifest into dist
export const VERSION = (require("../../../package.json") as { version: string }).version;
