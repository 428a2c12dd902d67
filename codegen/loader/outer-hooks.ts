/** A module hook for `module.register` that is given what tsx has loaded. */
import type { LoadHook } from "node:module";
import { withRequireHook } from "./hook-steps.js";

export const load: LoadHook = async (url, context, next) => withRequireHook(url, await next(url, context));
