/** Patterns may come from a column, so there can be any number of them. */
const MAX_CACHED = 1000;

export function cachedByPattern<T>(compile: (pattern: string) => T): (pattern: string) => T {
  const cache = new Map<string, T>();
  return (pattern) => {
    let compiled = cache.get(pattern);
    if (compiled === undefined) {
      if (cache.size === MAX_CACHED) cache.clear();
      compiled = compile(pattern);
      cache.set(pattern, compiled);
    }
    return compiled;
  };
}
