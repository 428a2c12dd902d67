import { seededRandom } from "../../support/random.js";
import { HAZARDS, PARAMETERS, TYPES, WORDS } from "./grammar.js";

export interface Step {
  readonly method: "filter" | "map" | "flatMap" | "groupByKey" | "joinWith";
  /** The parameters and the result's type. */
  readonly head: string;
  readonly body: string;
  /** The same, with each value that it works out passed through a function `spend`. */
  readonly metered: string;
  /** A key of `TYPES`. */
  readonly gives: string;
}

/** One lambda, or a short chain of them, over `Item`s. */
export interface RandomQuery {
  readonly steps: readonly Step[];
  readonly joinType?: "inner" | "left" | "semi" | "anti";
  /** Whether the result needs every value that can throw. */
  readonly isStrict?: boolean;
}

/** The names of the variables of each type. Only variables have the types `row`, `counter`, `let...` and `own...`. */
type Scope = Readonly<Record<string, readonly string[]>>;

/** The message of a `throw` that no query may skip. */
export const NEEDED = "needed";

const SCALARS = "number number number string string boolean numberOrNull numberOrUndefined stringOrNull".split(" ");
const KEYS = [...SCALARS, "bigint", "date", "point", "numbers"];
const LOCALS = [...SCALARS, "stringOrUndefined", "bigint", "numbers", "strings", "point", "pointOrNull", "date"];
const RESULTS = [...LOCALS, "booleanOrNull", "decimal", "holes", "points", "tagged", "nested"];
const EQUATED = ["number", "string", "maybeNumber", "maybeString", "bigintOrNull", "booleanOrNull"];

const plus = (scope: Scope, name: string, ...types: string[]): Scope => ({
  ...scope,
  ...Object.fromEntries(types.map((type) => [type, [...(scope[type] ?? []), name]])),
});

const capital = (word: string) => word[0].toUpperCase() + word.slice(1);

/** While a body is being written, `⟨` and `⟩` enclose each value. */
const unmarked = (source: string) => source.replace(/[⟨⟩]/g, "");

const bodies = (source: string) => ({
  body: unmarked(source),
  metered: source.replaceAll("⟨", "spend(").replaceAll("⟩", ")"),
});

/** The query with a seed, which is the same whatever else is generated. */
export function randomQuery(seed: number): RandomQuery {
  const { pick, chance, below } = seededRandom(seed);
  let names = 0;

  const fits = (scope: Scope) => (template: string) =>
    [...template.replace("@", "$row ").matchAll(/\$(row|counter|(?:let|own)\w+)/g)].every(([, type]) => type in scope);

  function expand(template: string, scope: Scope, depth: number): string {
    return template.replace(/@|\$([a-z]\w+)(?:\{([\w,]+)\})?/gi, (_, type, parameters) => {
      if (type === undefined) return `${pick(scope.row)}.`;
      if (type in WORDS) return pick(WORDS[type]);
      const inner = (parameters?.split(",") ?? []).reduce((so, name) => plus(so, name, PARAMETERS[name]), scope);
      return expression(type, inner, parameters ? Math.max(depth, 1) : depth);
    });
  }

  function expression(type: string, scope: Scope, depth: number): string {
    if (type.startsWith("let")) return pick(scope[type]);
    if (!(type in TYPES) || (type in scope && chance(depth > 0 ? 0.15 : 0.55))) return `⟨${pick(scope[type])}⟩`;
    const { leaves, forms } = TYPES[type];
    const usable = depth > 0 && chance(0.85) ? forms.filter(fits(scope)) : [];
    const changing = usable.filter((form) => /\$(let|own|counter)/.test(form));
    let source: string;
    if (usable.length === 0) source = expand(pick(leaves.filter(fits(scope))), scope, forms.length > 0 ? 0 : depth);
    else if (chance(0.1)) source = expand(`$test ? $${type} : $${type}`, scope, depth - 1);
    else if (chance(0.03)) source = `(() => { ${block(type, scope, depth - 1, 1)} })()`;
    else source = expand(pick(changing.length > 0 && chance(0.1) ? changing : usable), scope, depth - 1);
    // TypeScript would read `a < (b > (c))` as a call with type arguments.
    source = source.replace(/< ⟨*\(.*/, (rest) => rest.replace(/ > (?=⟨*\()/g, " >= "));
    return /^[a-z][\w.]*$/i.test(unmarked(source)) ? `⟨${source}⟩` : `(⟨${source}⟩)`;
  }

  /** A statement that declares something, and the scope after it. */
  function declaration(scope: Scope, depth: number): [string, Scope] {
    const [name, other, type] = [`v${names++}`, `v${names++}`, pick(LOCALS)];
    const { annotation } = TYPES[type];
    const pair = (first: string, second: string) => plus(plus(scope, name, first), other, second);
    const ownNumbers = plus(scope, name, "numbers", "ownNumbers");
    const ownPoint = plus(scope, name, "point", "ownPoint");
    const options: [string, Scope][] = [
      [`const ${name}: ${annotation} = $${type};`, plus(scope, name, type)],
      [`let ${name}: ${annotation} = $${type};`, plus(scope, name, type, `let${capital(type)}`)],
      [`let ${name}: ${annotation} = $${type};`, plus(scope, name, type, `let${capital(type)}`)],
      [`let ${name}: number = $number;`, plus(scope, name, "number", "letNumber")],
      [`const ${name}: number[] = ${pick(["[]", "[$number]", "[...$numbers]"])};`, ownNumbers],
      [`const ${name}: Point = { ...$point };`, ownPoint],
      [`const ${name} = $test ? $ownNumbers : [$number];`, ownNumbers],
      [`const ${name} = ${pick(["$ownPoint", "$test ? $ownPoint : { ...$point }", "[$ownPoint][0]"])};`, ownPoint],
      [`const ${name} = (x: number) => ($letNumber += $number{x});`, plus(scope, name, "counter")],
      [`const { ud: ${name} = $number, ns: ${other} } = $row;`, pair("number", "stringOrNull")],
      [`const { p: { tag: ${name} }, xs: [${other} = $number] } = $row;`, pair("string", "number")],
      [`const [${name}, ...${other}] = $numbers;`, pair("numberOrUndefined", "numbers")],
    ];
    const [template, after] = pick(options.filter(([own]) => fits(scope)(own)));
    return [expand(template, scope, depth), after];
  }

  function statement(gives: string, scope: Scope, depth: number, nesting: number, jumps: string[]): string {
    const of = (template: string, own = scope) => expand(template, own, depth);
    const inner = (own = scope, ways = jumps) => `{ ${statements(gives, own, depth, nesting - 1, ways)[0]} }`;
    const changes = [
      ...LOCALS.map((type) => `$let${capital(type)} = $${type};`),
      ...["$letNumber += $number;", "$letNumber++;", "$letString += $string;", "$letNumberOrNull ??= $number;"],
      ...["[$letNumber, $letNumber] = [$number, $number];", "$numbers.forEach((x) => { $letNumber -= $number{x}; });"],
      ...["$ownNumbers.push($number);", "$ownNumbers.push(...$numbers);", "$ownNumbers.reverse();"],
      ...["$ownNumbers.pop();", "$ownPoint.x += $number;", "$ownPoint.tag = $string;", "$counter($number);"],
    ].filter(fits(scope));
    if (changes.length > 0 && chance(nesting > 0 ? 0.35 : 0.8)) return of(pick(changes));
    const item = `v${names++}`;
    const loop = (head: string, type: string) =>
      `for (${of(head)}) ${inner(plus(scope, item, type), ["break;", "continue;"])}`;
    // A loop over an array that it lengthens would never end, and one over a whole copy may double it.
    const copied = "ownNumbers" in scope ? ".slice(0, 4)" : "";
    const switched = (subject: string, labels: string[]) => {
      const cases = [...labels.map((label) => `case ${label}:`), "default:"].filter(() => chance(0.75));
      const body = () => (chance(0.2) ? "" : `${inner(scope, [...jumps, "break;"])}${chance(0.7) ? " break;" : ""}`);
      const turn = below(cases.length);
      return `switch (${of(subject)}) { ${[...cases.slice(turn), ...cases.slice(0, turn)].map((own) => `${own} ${body()}`).join(" ")} }`;
    };
    const thrown = `throw new Error(${scope.top ? `"${NEEDED}"` : "$string"});`;
    const exit = () => of(`if ($test) ${pick([`return $${gives};`, `return $${gives};`, thrown, ...jumps, ...jumps])}`);
    if (nesting <= 0) return exit();
    return pick([
      exit,
      () => `if (${of("$test")}) ${inner()}`,
      () => `if (${of("$test")}) ${inner()} else ${inner()}`,
      () => switched("$maybeNumber", ["0", "1", "NaN", "null", "Level.High"]),
      () => switched("$string", ['"a"', '""', "Kind.B"]),
      () => loop(`const ${item} of $numbers${copied}`, "number"),
      () =>
        pick([
          () => loop(`const ${item} of $points`, "point"),
          () => loop(`const ${item} of $holes`, "numberOrNull"),
        ])(),
      () => loop(pick([`const ${item} of $string`, `const ${item} of $strings`, `const ${item} in RATES`]), "string"),
      () => loop(`let ${item} = 0; ${item} < 3; ${item}++`, "number"),
    ])();
  }

  function statements(gives: string, outer: Scope, depth: number, nesting: number, jumps: string[]): [string, Scope] {
    const lines: string[] = [];
    let scope = outer;
    for (let count = below(nesting + 1); count > 0; count--) {
      const [line, after] = declaration(scope, depth);
      lines.push(line);
      scope = after;
    }
    for (let count = 1 + below(2); count > 0; count--) lines.push(statement(gives, scope, depth, nesting, jumps));
    return [lines.join(" "), scope];
  }

  function block(gives: string, outer: Scope, depth: number, nesting: number): string {
    const { top, ...own } = outer;
    const [first, declared] = declaration(own, depth);
    const [lines, scope] = statements(gives, nesting > 1 ? { ...declared, top: [] } : declared, depth, nesting, []);
    const seen = [...(scope.letNumber ?? []), ...(scope.ownNumbers ?? []), ...(scope.letString ?? [])];
    const result = gives === "string" && seen.length > 0 ? `[${seen}].join("|")` : expression(gives, scope, depth);
    return `${first} ${lines} return ${result};`;
  }

  function step(method: Step["method"], gives: string, parameter = "r: Item", scope: Scope = { row: ["r"] }): Step {
    const body = chance(0.35) ? block(gives, scope, below(2), 2) : `return ${expression(gives, scope, 1 + below(3))};`;
    return { method, gives, head: `(${parameter}): ${TYPES[gives].annotation}`, ...bodies(body) };
  }

  const returning = (own: Step, source: string): Step => ({ ...own, ...bodies(`return ${source};`) });
  const row = { row: ["r"] };

  function join(): RandomQuery {
    const both = { row: ["l", "r"] };
    const [type, left] = [pick(EQUATED), { row: ["l"] }];
    const equality = `${expression(type, left, below(3))} ${pick(["===", "===", "=="])} ${expression(type, row, below(3))}`;
    const other = () => expression("boolean", pick([left, row, both]), below(3));
    const any = step("joinWith", "boolean", "l: Item, r: Item", both);
    const source = pick([equality, `${equality} && ${other()}`, `${other()} && ${equality}`]);
    return { steps: [chance(0.2) ? any : returning(any, source)], joinType: pick(["inner", "left", "semi", "anti"]) };
  }

  const filter = () => step("filter", chance(0.8) ? "boolean" : "test");
  const ofPoint = (method: Step["method"], gives: string) => step(method, gives, "q: Point", { point: ["q"] });
  const roll = below(100);
  if (roll < 22) return { steps: [filter()] };
  if (roll < 66) return { steps: [step("map", pick(RESULTS))] };
  if (roll < 72) return { steps: [step("flatMap", pick(["numbers", "strings", "points", "holes"]))] };
  if (roll < 79) return { steps: [step("groupByKey", pick(KEYS))] };
  if (roll < 87) return join();
  if (roll < 91) return { steps: [filter(), chance(0.6) ? filter() : step("map", pick(RESULTS))] };
  if (roll < 96) {
    const first = chance(0.7) ? step("map", "point") : step("flatMap", "points");
    return { steps: [first, chance(0.5) ? ofPoint("filter", "boolean") : ofPoint("map", pick(SCALARS))] };
  }
  if (roll < 98) return { steps: [returning(filter(), expand("$boolean && $boolean && unseen($boolean)", row, 1))] };
  const hazard = expand(`${pick(["", "-", "1 + "])}(${pick(HAZARDS)})`, row, 0);
  return { steps: [returning(step("map", "number"), hazard)], isStrict: true };
}
