import type { JoinTree, JoinTrees } from "./join-trees.js";

/** Trying every tree takes time in proportion to 3^n. */
const MAX_EXHAUSTIVE = 10;

/** The cheapest tree of all the inputs, or for many inputs a cheap one. */
export function cheapestTree(trees: JoinTrees): JoinTree {
  const neighbors = trees.leaves.map(() => new Set<number>());
  for (const inputs of trees.neighborhoods()) for (const a of inputs) for (const b of inputs) neighbors[a].add(b);
  return (trees.leaves.length <= MAX_EXHAUSTIVE && exhaustive(trees, neighbors)) || greedy(trees, neighbors);
}

/** Dynamic programming over the connected sets of inputs, as bit masks. It finds nothing if a cross product is needed. */
function exhaustive(trees: JoinTrees, neighbors: readonly ReadonlySet<number>[]): JoinTree | undefined {
  const all = 2 ** trees.leaves.length - 1;
  const best = new Array<JoinTree | undefined>(all + 1).fill(undefined);
  const reach = new Int32Array(all + 1);
  for (const [i, leaf] of trees.leaves.entries()) {
    best[1 << i] = leaf;
    for (const other of neighbors[i]) reach[1 << i] |= 1 << other;
  }
  for (let set = 3; set <= all; set++) {
    const lowest = set & -set;
    const rest = set ^ lowest;
    reach[set] = reach[lowest] | reach[rest];
    for (let part = rest; part > 0; part = (part - 1) & rest) {
      const a = best[set ^ part];
      const b = best[part];
      if (a && b && reach[part] & (set ^ part)) best[set] = trees.join(a, b, best[set]) ?? best[set];
    }
  }
  return best[all];
}

/** Joins the two trees with the smallest result, again and again. Trees with no condition in common come last. */
function greedy(trees: JoinTrees, neighbors: readonly ReadonlySet<number>[]): JoinTree {
  const reach = new Map(trees.leaves.map((leaf, i) => [leaf, [...neighbors[i]]]));
  let candidates: JoinTree[] = [];
  const offer = (tree: JoinTree, others: readonly JoinTree[], mayCross: boolean): void => {
    for (const other of others) {
      const isNear = mayCross || reach.get(other)?.some((input) => tree.has[input]);
      const joined = isNear && trees.join(other, tree);
      if (joined) candidates.push(joined);
    }
  };
  const offerAll = (mayCross: boolean): void => {
    const forest = [...reach.keys()];
    for (const [i, tree] of forest.entries()) offer(tree, forest.slice(0, i), mayCross);
  };
  offerAll(false);
  while (reach.size > 1) {
    if (candidates.length === 0) offerAll(true);
    const best = candidates.reduce((a, b) =>
      (ownLoops(b) - ownLoops(a) || b.rows - a.rows || b.cost - a.cost) < 0 ? b : a,
    );
    const sides = best.sides as readonly JoinTree[];
    const near = [...new Set(sides.flatMap((side) => reach.get(side) ?? []))];
    for (const side of sides) reach.delete(side);
    candidates = candidates.filter((each) => each.sides?.every((side) => reach.has(side)));
    offer(best, [...reach.keys()], false);
    reach.set(best, near);
  }
  return [...reach.keys()][0];
}

function ownLoops({ loops, sides }: JoinTree): number {
  return loops - (sides ? sides[0].loops + sides[1].loops : 0);
}
