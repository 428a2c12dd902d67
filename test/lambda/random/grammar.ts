/**
 * Source for the values of each type, with ` ¦ ` or a line break between the choices. `$type` stands for an expression,
 * and `$type{x,i}` for one that may also use those parameters. In a name, `@` stands for a row.
 */
export interface Productions {
  /** As TypeScript writes it. */
  readonly annotation: string;
  readonly leaves: readonly string[];
  readonly forms: readonly string[];
}

const choices = (text: string) =>
  text
    .replaceAll("'", "`")
    .replaceAll("#{", "${")
    .split(/\s*[¦\n]\s*/)
    .filter(Boolean)
    .flatMap(spelledOut);

/** `«a b»` is `a` in one choice and `b` in another. */
function spelledOut(choice: string): string[] {
  const [whole, words] = /«(.*?)»/.exec(choice) ?? [];
  return whole ? words.split(" ").flatMap((word) => spelledOut(choice.replace(whole, () => word))) : [choice];
}

/** In `leaves` and `forms`, `'` is a backtick and `#{` opens a placeholder of a template. */
const type = (annotation: string, leaves: string, forms = ""): Productions => ({
  annotation,
  leaves: choices(leaves),
  forms: choices(forms),
});

const { raw } = String;

/** The types of callbacks' parameters. */
export const PARAMETERS = { x: "number", y: "number", i: "number", w: "string", p: "point", h: "numberOrNull" };

export const TYPES: Record<string, Productions> = {
  number: type(
    "number",
    `@«i k long f d price i k d total p.x tagged.x pair[0] xs.length s.length names.size»
    0 ¦ 1 ¦ 2 ¦ -1 ¦ -0 ¦ 0.1 ¦ 0.35 ¦ 2147483647 ¦ 9007199254740991 ¦ NaN ¦ Infinity ¦ LIMIT ¦ Level.High`,
    `$operand «+ - * / % + - * / % ** & | ^ << >> >>>» $operand ¦ «- + ~»$operand ¦ $number % «2 -3 10»
    $number «&& ||» $number ¦ $maybeNumber «?? ?? ?? || ||» $number ¦ +$«string date boolean» ¦ Number($«any any decimal date»)
    Math.«abs ceil floor round trunc sign sqrt fround clz32 log exp $mathName»($operand) ¦ Math.«min max pow imul hypot atan2»($operand, $operand)
    Math.«min max»(...$numbers) ¦ Math.max($number, ...$numbers) ¦ «parseInt parseFloat Date.parse»($string) ¦ parseInt($string, 16)
    $«string numbers strings holes».length ¦ $string.«indexOf lastIndexOf localeCompare»($string) ¦ $string.search($pattern)
    $string.charCodeAt($index) ¦ $string.indexOf($string, $index) ¦ $stringOrNull!.length ¦ $pointOrNull!.x ¦ $point.x
    $numbers.«indexOf lastIndexOf»($number) ¦ $holes.indexOf($numberOrNull) ¦ $strings.indexOf($string)
    $numbers.«findIndex findLastIndex»((x, i) => $test{x,i}) ¦ $numbers.reduce((y, x, i) => $number{x,y,i}, $number)
    $numbers.reduce((y, x) => $number{x,y}) ¦ $points.reduce((y, p) => y + $number{p}, 0) ¦ new Set($«numbers strings holes»).size
    $date.«getTime valueOf getTimezoneOffset get$datePart getUTC$datePart getUTC$datePart getDay getUTCDay»() ¦ Date.UTC(2024, $index, $number)
    $decimal.«toNumber() scale» ¦ $decimal.compareTo($decimal) ¦ clamp($number) ¦ clamp($number, $numberOrUndefined, $number)
    positive($number) ¦ sum($number, $number) ¦ sum(...$numbers) ¦ twice((x) => $number{x}, $number)
    new Counted({ count: $number }).count ¦ Object.keys(@scores).length ¦ (({ x, tag: w }: Point) => $number{x,w})($point)
    (([x = $number, y = x]: number[]) => $number{x,y})($numbers)
    $letNumber«++ --» ¦ ++$letNumber ¦ $letNumber «= += *= ||=» $number ¦ $ownPoint.x «= -=» $number ¦ $ownNumbers.«push unshift»($number) ¦ $counter($number)`,
  ),
  operand: type("number", "$number ¦ $number ¦ $number ¦ $number ¦ $maybeNumber!"),
  index: type("number", "0 ¦ 1 ¦ 2 ¦ -1 ¦ @k ¦ @k ¦ $number"),
  small: type("number", "0 ¦ 1 ¦ 3 ¦ @k ¦ $number & 3"),
  string: type(
    "string",
    raw`@«s s s t t day p.tag tagged.tag pair[1]» ¦ "" ¦ "a" ¦ "b" ¦ "😀" ¦ "\uffff" ¦ "1" ¦ "2024-03-10" ¦ Kind.A`,
    raw`$string + $any ¦ $any + $string ¦ '#{$any}' ¦ '<#{$any}|#{$«any numbers holes decimal»}>' ¦ String($«any date numbers») ¦ typeof $«any any point»
    $string «&& ||» $string ¦ $maybeString «?? ?? ||» $string ¦ $stringOrNull!.trim() ¦ $point.tag
    $string.«trim trimStart trimEnd toUpperCase toLowerCase toLocaleUpperCase normalize toString»() ¦ $string.concat($string)
    $string.«slice substring substr charAt»($index) ¦ $string.«slice substring substr»($index, $«index numberOrUndefined»)
    $string.«padStart padEnd»($small, $string) ¦ $string.repeat($small) ¦ $string.«replace replaceAll»($string, $string)
    $string.replace($pattern, $string) ¦ $string.replace(/[a\d]/g, "[$&]") ¦ $string.replace(/(a)|./g, (w) => $string{w})
    $string.replace(/(a)?(b)/, (_, a, w) => '#{a}#{$string{w}}')
    $number.«toFixed toPrecision toExponential»($small) ¦ $number.toString(«2 16») ¦ $«number bigint boolean decimal numbers».toString()
    $«numbers strings holes».join($«string stringOrUndefined») ¦ $strings.reduce((w, x) => $string{w} + x, $string)
    $date.«toISOString toISOString toUTCString toDateString»() ¦ String.fromCharCode($number) ¦ «encodeURIComponent decodeURIComponent»($string)
    LABELS[@t] ¦ describe($point) ¦ describe({ x: $numberOrUndefined, tag: $stringOrUndefined }) ¦ $tagged.label($stringOrUndefined)
    $letString += $any`,
  ),
  boolean: type(
    "boolean",
    `@b ¦ @tagged.isBig ¦ true ¦ false ¦ $number «< >» $number ¦ $string === $string ¦ $operand «< <= > >= === !==» $constant
    @«ni nd ui us np» «== !=» null`,
    `$operand «< <= > >= < <= > >=» $operand ¦ $«number maybeNumber maybeNumber» «=== !== ==» $«number maybeNumber»
    $«string stringOrNull!» «< <= > >=» $string ¦ $«string maybeString» «=== !==» $«string maybeString» ¦ $any «=== == !=» $any
    $«date dateOrNull!» «< <= > >=» $date ¦ $date.getTime() === $date.getTime() ¦ $bigint «< >= ===» $bigint ¦ $«bigint bigintOrNull!» «<= >» $number
    $boolean «&& && && && || || || === !==» $boolean ¦ !$«test test test» ¦ Boolean($any) ¦ $booleanOrNull ?? $boolean ¦ $booleanOrNull === $«boolean booleanOrNull»
    $any «=== !== ==» «null undefined» ¦ typeof $any === "«number string object undefined»" ¦ isPresent($any)
    Number.«isNaN isInteger isSafeInteger isFinite»($«number maybeNumber») ¦ «isNaN isFinite»($operand) ¦ Object.is($maybeNumber, $number)
    $string.«includes startsWith endsWith»($string) ¦ $string.startsWith($string, $index) ¦ $pattern.test($string)
    $numbers.includes($operand) ¦ $strings.includes($string) ¦ $holes.includes($numberOrNull) ¦ new Set($numbers).has($number)
    $numbers.«some every»((x, i) => $test{x,i}) ¦ $holes.«some every»((h) => $test{h}) ¦ $points.«some every»((p) => $test{p}) ¦ $strings.some((w) => $test{w})
    NUMBER_SET.has($«number numberOrNull») ¦ WORD_SET.has($«string stringOrUndefined») ¦ BIG_SET.has($bigint) ¦ NAME_OF.has($numberOrNull) ¦ @names.has($number)
    $«string number» in «RATES @scores $point» ¦ Object.hasOwn(«RATES @scores», $string) ¦ Array.isArray($«numbers any») ¦ $point instanceof Tagged
    $decimal.«equals lt leq gt geq»($decimal) ¦ isAboveOne($number) ¦ above($number)($number) ¦ @isAbove($number) ¦ $tagged.isBig`,
  ),
  constant: type("number", "0 ¦ -0 ¦ 1 ¦ 2 ¦ 2.5 ¦ 0.1 ¦ 0.35 ¦ -7 ¦ 2147483647 ¦ 2 ** 53 ¦ NaN ¦ -Infinity"),
  test: type("unknown", "$boolean ¦ $boolean ¦ $boolean ¦ $any"),
  bigint: type(
    "bigint",
    "@g ¦ @g ¦ @g ¦ 0n ¦ 2n ¦ -1n ¦ 9007199254740993n ¦ 9223372036854775807n",
    `$bigint «+ - * / % & | ^ && ||» $bigint ¦ $bigint «** << >>» BigInt($small) ¦ «- ~»$bigint ¦ BigInt($«number small boolean string»)
    $bigintOrNull ?? $bigint ¦ $decimal.unscaled ¦ $bigintOrNull! + $bigint ¦ $numbers.reduce((g, x) => g * 3n + $bigint{x}, $bigint)`,
  ),
  decimal: type(
    "Decimal",
    `@m ¦ @m ¦ @wide ¦ CENT ¦ Decimal.from("2.5")`,
    `$decimal.«plus minus times»($«decimal decimal decimal constant bigint») ¦ $decimal.«negated abs round»() ¦ $decimal.round(«1 4»)
    $numbers.reduce((total) => total.plus(@m), CENT) ¦ $decimal.dividedBy($decimal, «0 3») ¦ Decimal.from(@«i long g»)`,
  ),
  date: type(
    "Date",
    "@at ¦ @at ¦ NOON ¦ new Date(0)",
    `new Date($«number date string») ¦ new Date(@day) ¦ new Date($date.getTime() + $number) ¦ new Date(2024, $index, $small) ¦ $dateOrNull ?? $date
    ((date) => (date.set«UTC$datePart $datePart»($index), date))(new Date($date))`,
  ),
  numbers: type(
    "number[]",
    "@xs ¦ @xs ¦ @ks ¦ @ks ¦ NUMBERS ¦ MANY.slice($small) ¦ [] as number[] ¦ [$number, $number]",
    `[$number, ...$numbers] ¦ [...$numbers, ...$numbers] ¦ $numbers.«map map»((x, i) => $number{x,i}) ¦ $numbers.«filter filter»((x, i) => $test{x,i})
    $numbers.flatMap((x) => $«numbers number»{x}) ¦ $numbers.slice($index) ¦ $numbers.slice($index, $«index numberOrUndefined») ¦ $numbers.concat($«numbers number»)
    $numbers.«toReversed toSorted»() ¦ [...$numbers].«sort reverse»() ¦ $numbers.toSorted((x, y) => «x-y y-x») ¦ [$numbers, $numbers].flat()
    $holes.filter(isPresent) ¦ $holes.map((h) => $number{h}) ¦ $points.map((p) => $number{p}) ¦ $strings.map(«Number parseFloat») ¦ @nxs ?? $numbers
    [...new Set($numbers)] ¦ Object.values(«@scores RATES») ¦ [...@names.keys()] ¦ Array.from($numbers, (x, i) => $number{x,i}) ¦ Array.of($number)
    Array.from({ length: 3 }, (_, i) => $number{i}) ¦ [...$numbers.entries()].map(([i, x]) => $number{x,i})
    (([, ...rest]: number[]) => rest)($numbers) ¦ $numbers.reduce((all, x) => [...all, $number{x}], [] as number[])`,
  ),
  holes: type(
    "(number | null)[]",
    "@holes ¦ @holes ¦ [$numberOrNull, $number]",
    "$numbers.map((x) => $numberOrNull{x}) ¦ $holes.filter((h) => $test{h}) ¦ [...$holes, ...$numbers] ¦ $holes.toSorted() ¦ $holes.slice($index)",
  ),
  strings: type(
    "string[]",
    "@ws ¦ @ws ¦ WORDS ¦ [$string, $string]",
    raw`$string.split($«string string») ¦ $string.split(«"," /\s+/ ""», $small) ¦ $string.split(/(a)|b/).map(String) ¦ [...$string] ¦ $strings.map((w, i) => $string{w,i}) ¦ $strings.filter(Boolean)
    $strings.filter((w) => $test{w}) ¦ $strings.toSorted() ¦ $numbers.map(String) ¦ Object.keys(«@scores $point») ¦ [...new Set($strings)]
    Object.entries(@scores).map(([w, x]) => $string{w,x}) ¦ [...($string.match(/[a-z]/g) ?? [])] ¦ [...$strings, $string]`,
  ),
  point: type(
    "Point",
    "@p ¦ @p ¦ ORIGIN ¦ { x: $number, tag: $string }",
    `{ x: $number, tag: $string } ¦ { tag: $string, x: $number } ¦ { ...$point, x: $number } ¦ { x: $number, tag: "z", ...$pointOrNull } ¦ { ...$tagged }
    $pointOrNull ?? $point ¦ $points.«at(0) at(-1)» ?? $point ¦ $points.find((p) => $test{p}) ?? $point ¦ POINTS[$string] ?? $point
    Object.assign({}, $point, { tag: $string }) ¦ (({ x, ...rest }: Point) => ({ ...rest, x: $number{x} }))($point)
    $points.reduce((p, next) => ($test{p} ? p : next), $point) ¦ { ...$point, ...($boolean && { x: $number }) }`,
  ),
  points: type(
    "Point[]",
    "@ps ¦ @ps ¦ [$point, $point]",
    `$numbers.map((x) => $point{x}) ¦ $points.map((p) => $point{p}) ¦ $points.filter((p) => $test{p}) ¦ $points.toSorted((p, q) => p.x - q.x)
    [...$points, $point] ¦ $points.slice($index)`,
  ),
  nested: type(
    "{ n: number | null; w?: string; inner: Point | null; pair: [number, string]; scores: Record<string, number>; names: Map<number, string | null> }",
    `{ n: $numberOrNull, w: $stringOrUndefined, inner: $pointOrNull, pair: «@pair [$number,$string]», scores: @scores, names: @names }`,
  ),
  tagged: type("Tagged", "@tagged ¦ new Tagged($point)", "$tagged.copy({ «x:$number tag:$string» })"),
  numberOrNull: type(
    "number | null",
    "@ni ¦ @nd ¦ @ni ¦ @nd ¦ $number ¦ null as number | null",
    "$test ? $number : null ¦ $maybeNumber ?? null ¦ $numberOrNull «&& || ??» $numberOrNull ¦ $pointOrNull && $number",
  ),
  numberOrUndefined: type(
    "number | undefined",
    "@ui ¦ @ud ¦ @np?.x ¦ @nxs?.length ¦ $number",
    `$test ? undefined : $number ¦ $maybeNumber ?? undefined ¦ $numbers[$index] ¦ $numbers.at($index) ¦ @nxs?.[$index] ¦ $pointOrNull?.x
    $numbers.«find findLast»((x) => $test{x}) ¦ «RATES @scores»[$«string string number»] ¦ $maybeString?.length ¦ $string.codePointAt($index)
    $points[$index]?.x ¦ POINTS[$string]?.x ¦ $dateOrNull?.getUTCFullYear() ¦ $ownNumbers.«pop shift»()`,
  ),
  maybeNumber: type(
    "number | null | undefined",
    "$numberOrNull ¦ $numberOrUndefined ¦ $numberOrNull ¦ $numberOrUndefined ¦ @deep?.inner?.n ¦ $holes[$index]",
  ),
  stringOrNull: type(
    "string | null",
    "@ns ¦ @ns ¦ @ns ¦ $string ¦ NOTHING",
    "$test ? null : $string ¦ $maybeString ?? null ¦ $stringOrNull «&& ||» $stringOrNull ¦ new Counted({ count: 1, name: $maybeString }).name",
  ),
  stringOrUndefined: type(
    "string | undefined",
    "@us ¦ @us ¦ @title ¦ @deep?.inner?.w ¦ $string",
    `$test ? $string : undefined ¦ $«string strings»[$index] ¦ $«string strings».at($index) ¦ $maybeString?.«trim() slice(1).toUpperCase()»
    $string.match($pattern)?.[«0 1»] ¦ $pattern.exec($string)?.[1] ¦ $strings.find((w) => $test{w}) ¦ Level[$number] ¦ $maybeNumber?.toFixed(1)`,
  ),
  maybeString: type(
    "string | null | undefined",
    "$stringOrNull ¦ $stringOrUndefined ¦ $stringOrNull ¦ $stringOrUndefined ¦ NAME_OF.get($numberOrNull) ¦ @names.get($number)",
  ),
  booleanOrNull: type("boolean | null", "@nb ¦ @nb ¦ $boolean", "$booleanOrNull «&& ||» $booleanOrNull"),
  bigintOrNull: type("bigint | null", "@ng ¦ @ng ¦ $bigint"),
  dateOrNull: type("Date | null", "@nat ¦ @nat ¦ $date"),
  pointOrNull: type("Point | null", "@np ¦ @np ¦ $point", "$test ? $point : null ¦ $points[$index] ?? null"),
  any: type(
    "unknown",
    "$«number string boolean maybeNumber maybeString maybeNumber maybeString booleanOrNull bigintOrNull»",
  ),
  pattern: type("RegExp", raw`/a/ ¦ /^(a)?b/i ¦ /(.)$/ ¦ /(.)$/u ¦ /\s|(%)/ ¦ DIGITS`),
};

/** Parts of names. */
export const WORDS: Record<string, readonly string[]> = {
  mathName: "cbrt expm1 log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh".split(" "),
  datePart: "FullYear Month Date Hours Minutes Seconds Milliseconds".split(" "),
};

/** Expressions that throw for some rows, where the exception stands in for the whole result. */
export const HAZARDS =
  choices(`@np!.x ¦ @ns!.length ¦ @deep!.inner!.n! + 1 ¦ positive(@d) ¦ Number(7n / @g) ¦ Number(BigInt(@d))
  @xs.reduce((y, x) => y + x) ¦ @ps[@k].x ¦ @s.repeat(@k).length ¦ new Date(@d).toISOString().length ¦ new Counted({ count: @d }).count
  @holes.map((h) => h!.toFixed()).join().length ¦ Number(@ng! * 2n) ¦ @m.dividedBy(@wide, 2).toNumber() ¦ [...@nxs!].length`);
