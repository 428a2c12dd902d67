import { inspect } from "node:util";
import { FiresteelError } from "../../core/errors.js";
import { hasErrno } from "../../storage/file-errors.js";

/** Reports a failure in a shell, which goes on. Of a stack trace, only the frames of the user's code are kept. */
export function printError(error: unknown, signal?: AbortSignal): void {
  if (signal?.aborted || hasErrno(error, "ERR_SCRIPT_EXECUTION_INTERRUPTED")) console.error("Cancelled.");
  else if (error instanceof FiresteelError) console.error(error.message);
  else console.error(`Uncaught ${inspect(error).replace(OWN_FRAME, "")}`);
}

const OWN_FRAME =
  /\n\s+at .*(?:node:|<anonymous>\)?$|[\\/]dist[\\/](?:src|codegen|bundle)[\\/]|evalmachine).*?(?=( \{)?$)/gm;
