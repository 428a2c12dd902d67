import { invalidArgument } from "../../core/errors.js";

const MAX_LENGTH = 1000;

/**
 * A test of names against a JDBC search pattern, in which `%` is any text, `_` any character and `\` an escape. Hive's
 * clients also write `*` and `.*` for any text, and nothing for any name. Case is ignored.
 */
export function searchMatcher(pattern: string | undefined): (name: string) => boolean {
  if (pattern !== undefined && pattern.length > MAX_LENGTH)
    throw invalidArgument(`A search pattern can have ${MAX_LENGTH} characters.`);
  const tokens = (pattern || "%").toLowerCase().match(/\\.|\.\*|./gsu) ?? [];
  return (name) => {
    const characters = [...name.toLowerCase()];
    // The places that the tokens so far can lead to. A regular expression could take exponential time.
    let places = [0];
    for (const token of tokens) {
      const [first] = places;
      if (first === undefined) return false;
      if (["%", "*", ".*"].includes(token))
        places = Array.from({ length: characters.length - first + 1 }, (_, i) => first + i);
      else {
        const wanted = token.replace(/^\\(?=.)/su, "");
        places = places.flatMap((at) =>
          at < characters.length && (token === "_" || characters[at] === wanted) ? at + 1 : [],
        );
      }
    }
    return places.includes(characters.length);
  };
}
