export interface TextTree {
  readonly text: string;
  readonly children: readonly TextTree[];
}

/** Draws a tree as Spark draws plans. */
export function printTree({ text, children }: TextTree, first = "", rest = ""): string {
  const lines = children.map((child, i) =>
    i === children.length - 1
      ? printTree(child, `${rest}+- `, `${rest}   `)
      : printTree(child, `${rest}:- `, `${rest}:  `),
  );
  return [first + text, ...lines].join("\n");
}
