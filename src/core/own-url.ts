import { pathToFileURL } from "node:url";

/** The URL of this file, or of the bundle that holds it. A CommonJS bundle has no `import.meta`. */
export const OWN_URL: string = import.meta.url ?? pathToFileURL(__filename).href;
