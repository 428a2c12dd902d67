import { FiresteelError } from "./errors.js";

/**
 * Imports an optional peer. The name is a variable so that bundlers do not look for a package that is not there.
 * `need` is a sentence that says what it is for.
 */
export async function importOptional<Module>(name: string, need: string): Promise<Module> {
  try {
    const module = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
    return module.default ?? module;
  } catch (cause) {
    if (!/MODULE_NOT_FOUND/.test(String((cause as NodeJS.ErrnoException).code))) throw cause;
    throw new FiresteelError("FIRESTEEL_MISSING_PACKAGE", `${need} Run: npm install ${name}`, { cause });
  }
}
