/**
 * What the generator can write, by the type of the result. In a form, `<name>` is any expression under that name and
 * `{a;b}` is one of the choices. `<name>` is a literal or a column when the expression is deep enough.
 */
type Forms = Record<string, string[]>;

/** Forms are separated by line breaks and by ` ~ `. */
const forms = (text: string) => text.trim().split(/\s*\n\s*| ~ /);

export const LITERALS: Forms = {
  tiny: forms("1Y ~ -2Y ~ 100Y ~ 3S ~ 32767S"),
  int: forms("0 ~ 1 ~ 2 ~ 3 ~ -1 ~ 10 ~ 255 ~ 2147483647"),
  long: forms("0L ~ 2L ~ -3L ~ 3000000000 ~ 9007199254740993"),
  float: forms("1.5F ~ -0.1F"),
  double: forms("0D ~ 2.5D ~ -1.5D ~ 1e10 ~ 1e-3 ~ double('NaN')"),
  decimal: forms("0.5 ~ 2.50 ~ -1.005 ~ 100BD ~ 0.0"),
  wide: forms("12345678901234567890.123 ~ 0.000000000000000001"),
  string: forms("'a' ~ 'abc' ~ '' ~ ',' ~ ' ' ~ 'B' ~ 'é'"),
  numeral: forms("'1' ~ '2' ~ '-3' ~ '2.5'"),
  boolean: forms("true ~ false"),
  date: forms("DATE '2024-01-31' ~ DATE '2000-02-29'"),
  timestamp: forms("TIMESTAMP '2024-03-09 02:30:00' ~ TIMESTAMP '1999-12-31 23:59:59.25'"),
  local: forms("TIMESTAMP_NTZ '2024-01-31 10:00:00'"),
  ints: forms("array(1, 2) ~ array(3, NULL, 1)"),
  strings: forms("array('a', 'b') ~ array('abc', NULL, '')"),
  map: forms("map('a', 1, 'abc', 2) ~ map('B', 3, 'a', NULL)"),
  binary: forms("X'00FF' ~ X'616263' ~ X''"),
  months: forms("INTERVAL 1 MONTH ~ INTERVAL '-1-2' YEAR TO MONTH ~ INTERVAL 2 YEARS"),
  duration: forms("INTERVAL 1 DAY ~ INTERVAL 36 HOURS ~ INTERVAL '-1 02:03:04.5' DAY TO SECOND ~ INTERVAL 90 SECONDS"),
};

/** Names that stand for one of several others. */
export const UNIONS: Forms = {
  integral: forms("tiny ~ int ~ int ~ long"),
  exact: forms("tiny ~ int ~ long ~ decimal ~ decimal ~ wide"),
  number: forms("tiny ~ int ~ int ~ long ~ float ~ double ~ decimal ~ decimal ~ wide"),
  instant: forms("date ~ timestamp ~ local"),
  scalar: forms("number ~ number ~ number ~ string ~ numeral ~ boolean ~ instant"),
  any: forms("scalar ~ scalar ~ scalar ~ scalar ~ scalar ~ string ~ ints ~ strings ~ binary ~ months ~ duration"),
};

/** For every type. `<T>` is the type in hand. */
export const GENERIC = forms(`
  {coalesce;nvl;ifnull;nullif}(<T>, <T>) ~ if(<boolean>, <T>, <T>) ~ nvl2(<scalar>, <T>, <T>)
  CASE WHEN <boolean> THEN <T> {;WHEN <boolean> THEN <T> }{;ELSE <T> }END
  CASE <int> WHEN <int> THEN <T> ELSE <T> END ~ {greatest;least}(<T>, <T>{;, <T>})
  named_struct('p', <T>, 'q', <int>).p ~ try_element_at(array(<T>, <T>), {1;2;-1;3})
`);

const SMALL = "{0;1;2;3;5;-1;-2}";
const OPERATOR = "{+;-;*}";
const COMPARISON = "{=;!=;<;<=;>;>=;<=>}";
const CAST = "{CAST;CAST;TRY_CAST}";
const UNIT = "{YEAR;QUARTER;MONTH;WEEK;DAY;HOUR;MINUTE;SECOND}";
const REGEX = "{'a+';'[a-c]';'^(.)';'(\\\\w+) (\\\\w+)';'\\\\s*';'(b)|(,)';'(?i)b$'}";

export const EXPRESSIONS: Forms = {
  tiny: forms(`(<tiny> ${OPERATOR} <tiny>) ~ ${CAST}(<scalar> AS {TINYINT;SMALLINT}) ~ {abs;negative}(<tiny>)`),
  int: forms(`
    (<int> {+;-;*;%;&;|;^} <int>) ~ (<int> ${OPERATOR} <tiny>) ~ ${CAST}(<scalar> AS INT) ~ (- <int>) ~ (~<int>)
    {abs;bit_count;zeroifnull;nullifzero}(<int>) ~ {pmod;try_add;try_subtract;try_multiply;try_mod}(<int>, <int>)
    {shiftleft;shiftright;shiftrightunsigned}(<int>, {1;31;33;-1}) ~ {round;bround}(<int>, ${SMALL})
    {length;octet_length;bit_length;ascii}(<string>) ~ {instr;levenshtein;find_in_set;locate}(<string>, <string>)
    locate(<string>, <string>, ${SMALL}) ~ {regexp_count;regexp_instr}(<string>, ${REGEX}) ~ hash(<any>{;, <any>})
    {year;quarter;month;day;dayofweek;weekday;dayofyear;weekofyear;hour;minute;second}(<instant>)
    extract({YEAR;YEAROFWEEK;WEEK;DOW;DOW_ISO;DOY;HOUR} FROM <instant>) ~ datediff(<instant>, <instant>)
    extract({DAY;HOUR;MINUTE} FROM <duration>) ~ unix_date(<date>) ~ {size;array_size}(<ints>) ~ size(<map>)
    {array_max;array_min}(<ints>) ~ {get;element_at;try_element_at}(<ints>, ${SMALL}) ~ <ints>[{0;1}] ~ <map>[<string>]
    aggregate(<ints>, 0, (x, e) -> x + coalesce(e, 1))
  `),
  long: forms(`
    (<long> {+;-;*;%;&;|;^} <integral>) ~ (<exact> div <exact>) ~ ${CAST}(<scalar> AS BIGINT) ~ {abs;negative}(<long>)
    {floor;ceil}(<double>) ~ {pmod;try_add;try_multiply}(<long>, <integral>) ~ xxhash64(<any>) ~ crc32(<binary>)
    {shiftleft;shiftright;shiftrightunsigned}(<long>, {1;32;63;65}) ~ round(<long>, ${SMALL}) ~ factorial(<int>)
    {unix_timestamp;unix_seconds;unix_millis;unix_micros}(<timestamp>) ~ timestampdiff(${UNIT}, <instant>, <instant>)
    array_position(<ints>, <int>) ~ width_bucket(<double>, 0, 10, {1;4}) ~ (<integral> ${OPERATOR} <numeral>)
  `),
  float: forms(`(<float> ${OPERATOR} <float>) ~ ${CAST}(<number> AS FLOAT) ~ abs(<float>) ~ round(<float>, ${SMALL})`),
  double: forms(`
    (<double> {+;-;*;/;%} <number>) ~ (<integral> / <integral>) ~ (<float> {+;-;*;/} <number>) ~ (- <double>)
    ${CAST}(<scalar> AS DOUBLE) ~ {sqrt;abs;signum;rint;degrees}(<number>) ~ {nanvl;pmod;try_divide}(<double>, <double>)
    {round;bround}(<double>, ${SMALL}) ~ months_between(<instant>, <instant>) ~ (<numeral> / <number>)
  `),
  decimal: forms(`
    (<decimal> {+;-;*;/;%} <exact>) ~ (<integral> {+;-;*;/;%} <decimal>) ~ {abs;negative;floor;ceil}(<decimal>)
    ${CAST}(<scalar> AS DECIMAL({5, 2;10, 0;18, 6;3, 3})) ~ {round;bround;floor;ceil}(<decimal>, ${SMALL})
    {try_add;try_divide;try_multiply;pmod}(<decimal>, <exact>) ~ extract(SECOND FROM <timestamp>)
    coalesce(<decimal>, <exact>) ~ try_to_number(<numeral>, {'999';'S99.9';'000'})
  `),
  wide: forms(`
    (<wide> {+;-;*;/;%} <exact>) ~ ${CAST}(<number> AS DECIMAL({38, 0;38, 18;25, 5})) ~ round(<wide>, ${SMALL})
    {greatest;coalesce}(<wide>, <exact>)
  `),
  string: forms(`
    (<string> || <scalar>) ~ concat(<string>, <string>) ~ concat_ws(<string>, <string>, {<string>;<strings>})
    CAST(<any> AS STRING) ~ {upper;lower;initcap;reverse;trim;ltrim;rtrim;soundex;url_encode;mask}(<string>)
    substring(<string>, ${SMALL}{;, ${SMALL}}) ~ {left;right;repeat}(<string>, ${SMALL}) ~ {hex;bin}(<integral>)
    {lpad;rpad}(<string>, ${SMALL}{;, <string>}) ~ {replace;translate}(<string>, <string>, <string>)
    trim({BOTH;LEADING;TRAILING} <string> FROM <string>) ~ {substring_index;split_part}(<string>, <string>, ${SMALL})
    overlay(<string> PLACING <string> FROM {1;2;9}{; FOR 0; FOR 2}) ~ elt(${SMALL}, <string>, <string>)
    regexp_replace(<string>, ${REGEX}, {'';'-';'$0$0'}) ~ regexp_extract(<string>, ${REGEX}, {0;1})
    regexp_substr(<string>, ${REGEX}) ~ {md5;sha1;base64;hex}(<binary>) ~ typeof(<any>) ~ chr(<integral>)
    date_format(<instant>, {'yyyy-MM-dd';'d MMM yy, EEE';'HH:mm:ss.SSS';'h a, D, QQ';'EEEE MMMM'})
    format_number(<number>, {0;2}) ~ format_string({'%s|%5s';'%-4s%s'}, <string>, <integral>)
    conv(<numeral>, {10;16}, {2;16;-10}) ~ array_join(<strings>, <string>{;, '?'}) ~ {dayname;monthname}(<date>)
    to_json(named_struct('p', <scalar>, 'q', <ints>)) ~ get_json_object(to_json(<map>), '$.a')
  `),
  numeral: forms("CAST(<exact> AS STRING) ~ concat(<numeral>, '0')"),
  boolean: forms(`
    (<number> ${COMPARISON} <number>) ~ (<int> ${COMPARISON} <int>) ~ (<string> ${COMPARISON} <string>)
    (<instant> ${COMPARISON} <instant>) ~ (<number> ${COMPARISON} <numeral>) ~ (<ints> ${COMPARISON} <ints>)
    (<boolean> {AND;OR} <boolean>) ~ (<boolean> {AND;OR;=;<=>} <boolean>) ~ (NOT <boolean>) ~ (<any> IS {;NOT }NULL)
    (<number> {;NOT }IN (<number>, <number>{;, NULL})) ~ (<string> IN (<string>, 'abc')) ~ isnan(<double>)
    (<number> {;NOT }BETWEEN <number> AND <number>) ~ (<int> IS {;NOT }DISTINCT FROM <number>)
    (<string> {LIKE;NOT LIKE;ILIKE} {'a%';'%b%';'_';'%';'a_c';'\\\\%%'}) ~ (<string> RLIKE ${REGEX})
    {startswith;endswith;contains}(<string>, <string>) ~ (<boolean> IS {TRUE;NOT FALSE;UNKNOWN})
    ${CAST}({<number>;<numeral>} AS BOOLEAN) ~ array_contains(<ints>, <int>) ~ arrays_overlap(<ints>, <ints>)
    {exists;forall}(<ints>, x -> x > <int>) ~ map_contains_key(<map>, <string>) ~ (<duration> < <duration>)
    ((<int>, <string>) ${COMPARISON} (<int>, <string>))
  `),
  date: forms(`
    {date_add;date_sub;add_months}(<date>, {1;-1;13;365}) ~ (<date> {+;-} {1;30;<months>}) ~ last_day(<instant>)
    next_day(<date>, {'Mon';'SUNDAY'}) ~ trunc(<date>, {'year';'MM';'week';'quarter'}) ~ to_date(<instant>)
    ${CAST}({<instant>;<numeral>} AS DATE) ~ make_date(2024, <tiny>, {1;30}) ~ date_from_unix_date(<tiny>)
  `),
  timestamp: forms(`
    (<timestamp> {+;-} {<duration>;<months>}) ~ date_trunc('${UNIT}', <instant>) ~ timestamp_seconds(<int>)
    ${CAST}({<instant>;<int>;<decimal>} AS TIMESTAMP) ~ timestampadd(${UNIT}, ${SMALL}, <timestamp>)
    {from_utc_timestamp;to_utc_timestamp}(<timestamp>, {'Asia/Kolkata';'Europe/London';'-03:00'})
    to_timestamp(CAST(<instant> AS STRING)) ~ make_timestamp(2024, 3, 10, <tiny>, 30, <decimal>)
  `),
  local: forms(`
    (<local> {+;-} {<duration>;<months>}) ~ CAST(<instant> AS TIMESTAMP_NTZ)
    convert_timezone('UTC', 'Australia/Sydney', <local>)
  `),
  ints: forms(`
    array(<int>, <int>{;, <tiny>}) ~ {array_distinct;array_sort;sort_array;reverse;array_compact}(<ints>)
    {concat;array_union;array_intersect;array_except}(<ints>, <ints>) ~ slice(<ints>, ${SMALL}, {0;1;2})
    {array_append;array_prepend;array_remove}(<ints>, <int>) ~ array_insert(<ints>, ${SMALL}, <int>)
    transform(<ints>, {x -> x + <int>;(x, j) -> j - x}) ~ filter(<ints>, x -> x > <int>) ~ map_values(<map>)
    zip_with(<ints>, <ints>, (x, z) -> coalesce(x, z)) ~ flatten(array(<ints>, <ints>)) ~ array_repeat(<int>, ${SMALL})
    sequence(${SMALL}, ${SMALL})
  `),
  strings: forms(`
    split(<string>, {',';'';' '}{;, 2}) ~ array(<string>, <string>) ~ map_keys(<map>) ~ sort_array(<strings>, false)
    CAST(<ints> AS ARRAY< STRING >) ~ regexp_extract_all(<string>, ${REGEX}, 0)
  `),
  map: forms(`
    map('a', <int>, {'b';<string>}, <int>) ~ map_filter(<map>, (key, x) -> x > <int>) ~ map_concat(<map>, map('z', <int>))
    transform_values(<map>, (key, x) -> x + length(key)) ~ map_from_entries(map_entries(<map>))
  `),
  binary: forms("CAST(<string> AS BINARY) ~ encode(<string>, {'UTF-8';'UTF-16BE'}) ~ concat(<binary>, <binary>)"),
  months: forms("(<months> {+;-} <months>) ~ (<months> {*;/} <number>) ~ make_ym_interval(<tiny>, <tiny>)"),
  duration: forms(`
    (<duration> {+;-} <duration>) ~ (<duration> {*;/} <number>) ~ (<instant> - <instant>) ~ abs(<duration>)
    make_dt_interval(<tiny>, <tiny>, 1, <decimal>)
  `),
};

/** Their last digit may differ from the JVM's, so nothing is computed from them. */
export const OUTERMOST = forms(`
  {exp;ln;log10;log2;log1p;cbrt;sin;cos;atan;asin;tanh}(<number>) ~ {pow;atan2;hypot;log}(<number>, <number>)
  <map> ~ struct(<any>, <any>) ~ arrays_zip(<ints>, <strings>) ~ {coalesce;greatest;array}(<scalar>, <scalar>)
`);

const FILTER = "{;;; FILTER (WHERE <boolean>)}";

export const AGGREGATES = forms(`
  count({*;<any>;DISTINCT <scalar>;DISTINCT <int>, <string>})${FILTER} ~ {min;max}(<any>)${FILTER}
  {sum;avg;try_sum;try_avg}({;;DISTINCT }<number>)${FILTER} ~ {sum;avg}({<exact>;<duration>;<months>})
  {stddev;stddev_pop;variance;var_pop}(<decimal>) ~ {covar_pop;covar_samp;regr_count;regr_avgx}(<decimal>, <tiny>)
  {count_if;bool_and;bool_or}(<boolean>) ~ {bit_and;bit_or;bit_xor}(<integral>) ~ {max_by;min_by}(<any>, id)
  sort_array({collect_list;collect_set}({<exact>;<string>;<date>})) ~ median(<number>) ~ mode(<exact>, true)
  {percentile;percentile_approx}(<number>, {0;0.25;0.5;1}) ~ (max(<int>) - min(<number>)) ~ approx_count_distinct(<scalar>)
  {percentile_cont;percentile_disc}(0.3) WITHIN GROUP (ORDER BY <exact>{; DESC})
  listagg(<string>, '|') WITHIN GROUP (ORDER BY id DESC)
`);

const PARTITION = "{;PARTITION BY k ;PARTITION BY b }";
const DIRECTION = "{; DESC; NULLS LAST; DESC NULLS FIRST}";
const BOUNDS =
  "{UNBOUNDED PRECEDING;2 PRECEDING;1 PRECEDING;CURRENT ROW} AND {CURRENT ROW;1 FOLLOWING;UNBOUNDED FOLLOWING}";
const OF_FRAME = "{count(*);count(<any>);sum(<exact>);avg(<exact>);min(<scalar>);max(<scalar>)}";

export const WINDOWS = forms(`
  {rank;dense_rank;percent_rank;cume_dist}() OVER (${PARTITION}ORDER BY <scalar>${DIRECTION})
  {row_number();ntile(2);ntile(4)} OVER (${PARTITION}ORDER BY <scalar>${DIRECTION}, id)
  {lag;lead}(<int>{;, 2;, 1, <int>;, -1;, 0}){;; IGNORE NULLS} OVER (${PARTITION}ORDER BY id${DIRECTION})
  ${OF_FRAME} OVER (${PARTITION}{;ORDER BY <scalar>${DIRECTION}})
  ${OF_FRAME} OVER (${PARTITION}ORDER BY id${DIRECTION} ROWS BETWEEN {${BOUNDS};3 PRECEDING AND 2 PRECEDING})
  ${OF_FRAME} OVER (${PARTITION}ORDER BY {i;n;d;dt;l;k}${DIRECTION} RANGE BETWEEN ${BOUNDS})
  {first(<any>);last(<any>);nth_value(<scalar>, 2)}{; IGNORE NULLS} OVER (${PARTITION}ORDER BY id ROWS BETWEEN ${BOUNDS})
`);

const TABLE = "<table>";
const JOIN = "{JOIN;LEFT JOIN;RIGHT JOIN;FULL JOIN}";
const KEY = "{k;i;l;y;n;d}";
const MATCH = `{p.${KEY} {=;=;<=>;<} q.${KEY};p.s = q.s;p.k = q.k AND p.i ${COMPARISON} q.y;p.dt = q.ts OR p.id = q.i}`;
const TEST = "{p.b;q.b;NOT q.b;p.i > 1;q.i IS NULL;q.s LIKE 'a%';coalesce(q.y, 1) = 1;p.n < q.l;(p.b OR q.b)}";
const INNER = `FROM ${TABLE} q{; WHERE ${MATCH}; WHERE p.k = q.k; WHERE p.k = q.k AND ${TEST}}`;
const SET_OPERATOR = "{UNION;UNION ALL;INTERSECT;INTERSECT ALL;EXCEPT;EXCEPT ALL}";
const TOTAL = "{count(*);count(q.i);max(q.l);sum(q.n);min(q.y) + 1;coalesce(avg(q.y), 0)}";

const ALL_BUT = (name: string) => `* EXCEPT (${name})`;

/** Stored tables, and queries with their columns and a unique `id`, so that one feature is tried inside another. */
export const TABLES = {
  stored: forms("plain ~ plain ~ few ~ few ~ edge ~ nothing"),
  derived: forms(`
    SELECT * FROM ${TABLE} WHERE {b;k IS NOT NULL;i > 1;id % 2 = 0} ~ SELECT DISTINCT * FROM ${TABLE}
    SELECT * FROM ${TABLE} ORDER BY {i;s;k}${DIRECTION}, id LIMIT {1;3;5}
    SELECT * FROM ${TABLE} WHERE id < 3 UNION{; ALL} SELECT * FROM ${TABLE} WHERE id > 2
    SELECT * FROM ${TABLE} {EXCEPT;INTERSECT;EXCEPT ALL} SELECT * FROM ${TABLE}
    SELECT p.* FROM ${TABLE} p {SEMI;ANTI} JOIN ${TABLE} q ON ${MATCH}
    SELECT p.id, q.${ALL_BUT("id")} FROM ${TABLE} p LEFT JOIN ${TABLE} q ON p.id = q.id + {0;2}
    SELECT * FROM ${TABLE} p WHERE {;NOT }EXISTS (SELECT 1 ${INNER})
    SELECT id, int((SELECT count(*) ${INNER})) AS k, ${ALL_BUT("id, k")} FROM ${TABLE} p
    SELECT id, {rank();ntile(2);lag(k);max(k)} OVER (${PARTITION}ORDER BY id) AS k, ${ALL_BUT("id, k")} FROM ${TABLE}
    SELECT id, {1;int(NULL);coalesce(k, 0);if(b, 1, 2)} AS k, ${ALL_BUT("id, k")} FROM ${TABLE}
    SELECT id, explode{;_outer}(slice(a, 1, 1)) AS k, ${ALL_BUT("id, k")} FROM ${TABLE}
    SELECT id, max(k) AS k, ${ALL_BUT("id, k")} FROM ${TABLE} GROUP BY ALL
  `),
};

/** Whole queries. One whose last clause is ORDER BY or LIMIT gives its rows in one order. */
export const QUERIES = forms(`
  SELECT p.id, q.id, p.s, q.n FROM ${TABLE} p ${JOIN} ${TABLE} q ON ${MATCH}{; AND ${TEST}}{; WHERE ${TEST}}
  SELECT p.id, q.id, r.id FROM ${TABLE} p ${JOIN} few q ON ${MATCH} ${JOIN} few r ON r.k = {p;q}.${KEY}{; WHERE ${TEST}}
  SELECT id, s FROM ${TABLE} p {SEMI;ANTI} JOIN ${TABLE} q ON ${MATCH}{; AND ${TEST}}
  SELECT * FROM (SELECT id, <exact> AS x FROM ${TABLE}) p ${JOIN} (SELECT <exact> AS x, s FROM ${TABLE}) q USING (x)
  SELECT p.k, ${TOTAL} FROM ${TABLE} p ${JOIN} ${TABLE} q ON ${MATCH} GROUP BY p.k{; HAVING count(*) > 1}
  SELECT id FROM ${TABLE} p WHERE {;NOT }EXISTS (SELECT 1 ${INNER}){; OR p.b}
  SELECT id FROM ${TABLE} p WHERE p.${KEY} {IN;NOT IN} (SELECT q.${KEY} ${INNER}){; OR p.b}
  SELECT id FROM ${TABLE} p WHERE (p.k, p.y) {IN;NOT IN} (SELECT q.k, q.${KEY} ${INNER})
  SELECT id, (SELECT ${TOTAL} ${INNER}) AS x FROM ${TABLE} p
  SELECT id FROM ${TABLE} p WHERE p.${KEY} ${COMPARISON} (SELECT ${TOTAL} ${INNER})
  SELECT id, x FROM ${TABLE} p{,; LEFT JOIN} LATERAL (SELECT {${TOTAL};q.s} AS x ${INNER})
  SELECT <number>, k FROM ${TABLE} ${SET_OPERATOR} SELECT <number>, k FROM ${TABLE}
  SELECT {s;m;dt;ts;a;d} FROM ${TABLE} ${SET_OPERATOR} SELECT {s;m;dt;ts;a;d} FROM ${TABLE}
  SELECT id FROM ${TABLE} WHERE <boolean> ~ SELECT DISTINCT <any>, b FROM ${TABLE}
  SELECT id FROM ${TABLE} ORDER BY <any>${DIRECTION}, id{; LIMIT 3; LIMIT 4 OFFSET 2}
  SELECT <any> AS x, count(*), sum(n) FROM ${TABLE} GROUP BY {1;x;ALL}{; HAVING max(id) > 3}
  SELECT k, b, grouping(b), grouping_id(), sum(<exact>) FROM ${TABLE} GROUP BY {ROLLUP (k, b);CUBE (k, b);GROUPING SETS ((k), (b), ())}
  WITH c AS (SELECT k, <exact> AS x FROM ${TABLE}) SELECT p.x, q.x FROM c p ${JOIN} c q ON p.x {=;<} q.x AND p.k = q.k
  SELECT id, x FROM ${TABLE} LATERAL VIEW {;OUTER }explode({<ints>;<strings>}) e AS x
  SELECT id, {posexplode;posexplode_outer;explode_outer}({<ints>;<map>}) FROM ${TABLE}
  SELECT * FROM (SELECT k, b, n FROM ${TABLE}) PIVOT ({sum(n);count(n);min(n) AS lo, max(n) AS hi} FOR k IN (0, 1 AS one, 7))
  SELECT * FROM (SELECT id, y, i, l FROM ${TABLE}) UNPIVOT {;INCLUDE NULLS }(x FOR name IN (y, i, l))
  SELECT k, sum(n), {rank();sum(count(*));lag(max(s))} OVER (ORDER BY k, grouping(k)) FROM ${TABLE} GROUP BY ROLLUP (k)
  SELECT k, count(*) FROM ${TABLE} p GROUP BY k HAVING {count(*);max(y)} ${COMPARISON} (SELECT ${TOTAL} FROM ${TABLE} q{; WHERE q.k = p.k})
  SELECT id, p.k {IN;NOT IN} (SELECT q.${KEY} ${INNER}) AS x, EXISTS (SELECT 1 ${INNER}) AS z FROM ${TABLE} p
  SELECT id, (SELECT q.s ${INNER} ORDER BY q.id{; DESC} LIMIT 1) AS x FROM ${TABLE} p
  SELECT id, x FROM ${TABLE} p{,; LEFT JOIN} LATERAL (SELECT {sum(q.y);row_number()} OVER (ORDER BY q.id) AS x ${INNER})
  SELECT id, x, z FROM ${TABLE} p, LATERAL (SELECT q.b AS x, count(*) AS z ${INNER} GROUP BY q.b)
  SELECT id FROM (SELECT id, b, {rank;dense_rank}() OVER (${PARTITION}ORDER BY <scalar>) AS r FROM ${TABLE}) WHERE r <= 2{; AND b}
`);
