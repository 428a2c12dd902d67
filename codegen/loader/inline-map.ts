import type { Transformed } from "../build-step.js";

/** Code that carries its source map, which both tsx and Node read. */
export function withInlineMap({ code, map }: Transformed): string {
  return `${code}//# sourceMappingURL=data:application/json;base64,${Buffer.from(map).toString("base64")}\n`;
}
