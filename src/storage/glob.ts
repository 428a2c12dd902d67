import { invalidArgument } from "../core/errors.js";

export function isGlob(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** The patterns that `{a,b}` stands for. Alternatives may nest, and may hold slashes. */
export function expandBraces(glob: string): string[] {
  const innermost = /(?<!\\)\{((?:\\.|[^{}\\])*)\}/s.exec(glob);
  if (innermost === null) return [glob];
  const [before, after] = [glob.slice(0, innermost.index), glob.slice(innermost.index + innermost[0].length)];
  return [...new Set(innermost[1].split(/(?<!\\),/).flatMap((choice) => expandBraces(before + choice + after)))];
}

/** A test of one name against Hadoop's glob syntax: `*`, `?`, `[a-c]`, `[^a]`, `{a,b}` and `\` to escape. */
export function nameMatcher(glob: string): (name: string) => boolean {
  const choices = expandBraces(glob).map((choice) => choice.replace(/\\.|\[[^\]]+\]|\*+|./gsu, translateToken));
  try {
    const pattern = new RegExp(`^(?:${choices.join("|")})$`, "su");
    return (name) => pattern.test(name);
  } catch {
    throw invalidArgument(`"${glob}" is not a valid glob. Check the ranges between its square brackets.`);
  }
}

function translateToken(token: string): string {
  if (token[0] === "*") return ".*";
  if (token === "?") return ".";
  if (token[0] === "[" && token.length > 1) return token.replace(/^\[!/, "[^");
  return token.replace(/^\\(?=.)/s, "").replace(/[\\^$.*+?()[\]{}|]/, "\\$&");
}
