import { FiresteelError, messageOf } from "../../core/errors.js";

/** The error to report for anything thrown while `part` of a file was being decoded. */
export function damagedFile(code: string, path: string, part: string, cause: unknown): FiresteelError {
  if (cause instanceof FiresteelError) return cause;
  // These come from metadata that lacks a field, or has one of the wrong type.
  const reason = cause instanceof TypeError ? "its metadata is malformed" : messageOf(cause);
  return new FiresteelError(
    code,
    `Cannot read ${part} of ${path}: ${reason}. The file is damaged or is not Parquet. Replace it, or leave it out.`,
    { cause },
  );
}
