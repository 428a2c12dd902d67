/** A value that is made when it is first asked for, such as a pattern with Unicode classes, which would slow start-up. */
export function once<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
