/** Up to `count` of the candidates, those that look most like `name` first. */
export function nearMatches(name: string, candidates: readonly string[], count = 5): string[] {
  const wanted = name.toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(wanted, candidate.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** " Did you mean one of these? [`a`, `b`]", or nothing if there are no candidates. */
export function didYouMean(name: string, candidates: readonly string[]): string {
  const matches = nearMatches(name, candidates);
  return matches.length === 0 ? "" : ` Did you mean one of these? [${matches.map((m) => `\`${m}\``).join(", ")}]`;
}

/** The candidate that `name` misses by a letter or two, whatever their case. */
export function misspelt(name: string, candidates: readonly string[]): string | undefined {
  const [nearest] = nearMatches(name, candidates, 1);
  return [1, 2].includes(editDistance(name.toLowerCase(), nearest.toLowerCase())) ? nearest : undefined;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const current = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      current[j] = Math.min(substitution, previous[j] + 1, current[j - 1] + 1);
    }
    previous = current;
  }
  return previous[b.length];
}
