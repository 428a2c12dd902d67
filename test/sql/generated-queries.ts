/** Small tables with NULLs, repeats and values in common. */
export const TABLES = [
  "CREATE TEMP VIEW l(a, b) AS VALUES (1, 2), (1, 2), (2, 1), (2, 3), (3, 3), (NULL, NULL), (NULL, 1), (4, NULL)",
  "CREATE TEMP VIEW r(a, b) AS VALUES (2, 3), (2, 3), (3, 2), (4, 1), (NULL, 2), (0, NULL), (3, 0)",
  "CREATE TEMP VIEW s(a, b) AS VALUES (1, 1), (2, 3), (3, 3), (3, 4), (0, 2)",
];

/** Writes queries with joins, subqueries and aggregates, whose rows do not depend on any order. */
export class QueryGenerator {
  private aliases = 0;

  constructor(private state: number) {}

  query() {
    this.aliases = 0;
    const { from, columns } = this.from([], 2);
    const subquery = () => this.pick([() => this.scalar(columns, 1), () => this.test(columns, 1)])();
    const where = this.chance(70) ? ` WHERE ${this.condition(columns, [], 2)}` : "";
    const items = `${this.pick(columns)} AS a, ${this.pick(columns)} AS b`;
    if (this.chance(20))
      return `SELECT ${this.pick(columns)} AS a, ${this.total(columns)} AS b FROM ${from}${where} GROUP BY 1`;
    return `SELECT ${items}${this.chance(40) ? `, ${subquery()} AS c` : ""} FROM ${from}${where}`;
  }

  protected below(bound: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  protected chance(percent: number) {
    return this.below(100) < percent;
  }

  protected pick<T>(items: T[]) {
    return items[this.below(items.length)];
  }

  private value(columns: string[]) {
    const column = this.pick(columns);
    return this.pick([column, column, column, column, `${column} + 1`, `coalesce(${column}, 1)`]);
  }

  private comparison(left: string[], right: string[]) {
    const other = right.length > 0 ? this.value(right) : this.below(4);
    return `${this.value(left)} ${this.pick(["=", "=", "=", "=", "<", ">=", "<>", "<=>"])} ${other}`;
  }

  private total(columns: string[]) {
    const column = this.pick(columns);
    const calls = [`count(${column})`, `sum(${column})`, `max(${column})`, `count(DISTINCT ${column})`];
    return this.pick([...calls, "count(*)", `coalesce(min(${column}), 2)`, `size(collect_list(${column}))`]);
  }

  private condition(own: string[], outer: string[], depth: number) {
    const simple = () => this.comparison(own, outer.length > 0 && this.chance(80) ? outer : this.pick([own, []]));
    const term = () => {
      if (depth > 0 && this.chance(outer.length > 0 ? 20 : 60)) {
        return this.chance(65) ? this.test(own, depth - 1) : `${this.value(own)} <= ${this.scalar(own, depth - 1)}`;
      }
      return outer.length > 0 && this.chance(8) ? this.comparison(outer, []) : simple();
    };
    const [a, b, c] = [term(), term(), simple()];
    return this.pick([
      a,
      a,
      a,
      `${a} AND ${b}`,
      `${a} AND ${c}`,
      `${a} OR ${b}`,
      `(${c} AND ${a}) OR (${b} AND ${c})`,
      `NOT (${a} OR ${c})`,
    ]);
  }

  private test(outer: string[], depth: number) {
    const rows = this.rows(this.chance(75) ? outer : [], depth);
    const not = this.pick(["", "NOT "]);
    return this.pick([
      `${not}EXISTS (${rows})`,
      `${this.value(outer)} ${not}IN (SELECT a FROM (${rows}))`,
      `(${this.pick(outer)}, ${this.pick(outer)}) ${not}IN (${rows})`,
    ]);
  }

  private scalar(outer: string[], depth: number) {
    const rows = this.rows(this.chance(85) ? outer : [], depth);
    const total = `(SELECT ${this.total(["a", "b"])} FROM (${rows})`;
    return this.pick([
      `${total})`,
      `${total})`,
      `${total} HAVING count(*) <> 1)`,
      `(SELECT a FROM (${rows}) ORDER BY b, a LIMIT 1)`,
    ]);
  }

  private table(outer: string[], depth: number) {
    const alias = `t${this.aliases++}`;
    const source = depth > 0 && this.chance(25) ? `(${this.rows(outer, depth - 1)})` : this.pick(["l", "r", "s"]);
    return { from: `${source} ${alias}`, columns: [`${alias}.a`, `${alias}.b`] };
  }

  private from(outer: string[], depth: number) {
    const kinds = [
      ",",
      ",",
      "JOIN",
      "LEFT JOIN",
      "RIGHT JOIN",
      "FULL JOIN",
      "SEMI JOIN",
      "ANTI JOIN",
      "JOIN LATERAL",
      "LEFT JOIN LATERAL",
    ];
    const joins = Array.from({ length: this.pick([0, 0, 0, 1, 1, depth]) }, () => this.pick(kinds));
    let { from, columns } = this.table(joins.some((kind) => /RIGHT|FULL/.test(kind)) ? [] : outer, depth);
    for (const kind of joins) {
      const right = this.table([], kind.endsWith("LATERAL") ? 0 : depth);
      if (kind.endsWith("LATERAL"))
        right.from = right.from.replace(/^\w+/, `(${this.rows(columns, Math.max(0, depth - 1))})`);
      const extra = this.chance(30)
        ? ` AND ${this.comparison(right.columns, kind.endsWith("LATERAL") ? [] : outer)}`
        : "";
      const on =
        kind === "," || (kind.endsWith("LATERAL") && this.chance(60))
          ? ""
          : ` ON ${this.comparison(columns, right.columns)}${extra}`;
      from += ` ${kind} ${right.from}${on}`;
      if (!/SEMI|ANTI/.test(kind)) columns = [...columns, ...right.columns];
    }
    return { from, columns };
  }

  /** A query with columns `a` and `b`. */
  private rows(outer: string[], depth: number): string {
    if (depth > 0 && this.chance(20)) {
      const operation = this.pick(["UNION", "INTERSECT", "EXCEPT"]) + this.pick(["", " ALL"]);
      return `SELECT * FROM ((${this.rows(outer, depth - 1)}) ${operation} (${this.rows(this.pick([outer, []]), depth - 1)}))`;
    }
    const { from, columns } = this.from(outer, depth);
    const rest = `FROM ${from}${this.chance(85) ? ` WHERE ${this.condition(columns, outer, depth)}` : ""}`;
    const [a, b] = [this.pick(columns), this.value(this.chance(20) ? [...columns, ...outer] : columns)];
    const plain = `SELECT ${a} AS a, ${b} AS b ${rest}`;
    const having = this.chance(30) ? ` HAVING ${this.comparison(["count(*)"], outer)}` : "";
    return this.pick([
      plain,
      plain,
      plain,
      plain.replace("SELECT", "SELECT DISTINCT"),
      `${plain} ORDER BY 1 DESC, 2 LIMIT ${1 + this.below(2)}${this.pick(["", " OFFSET 1"])}`,
      `SELECT ${a} AS a, ${this.total(columns)} AS b ${rest} GROUP BY 1${having}`,
      `SELECT ${this.total(columns)} AS a, ${this.total(columns)} AS b ${rest}${having}`,
      `SELECT ${a} AS a, rank() OVER (ORDER BY ${this.pick(columns)}) AS b ${rest}`,
      `SELECT ${a} AS a, explode(array(${b}, 1)) AS b ${rest}`,
    ]);
  }
}

/** Large enough for restricting an aggregate, or reusing it, to pay. No value comes more than three times. */
export const LARGE_TABLE = `CREATE TEMP VIEW big AS
  SELECT cast(id % 2000 AS INT) AS a, cast(nullif(id * 7 % 1500, 3) AS INT) AS b FROM range(4000)`;

/** Writes long chains of joins, for the rules that reorder them, infer filters, and restrict and reuse aggregates. */
export class JoinGenerator extends QueryGenerator {
  override query() {
    const columns = ["t0.a", "t0.b"];
    const constant = () =>
      `${this.pick(columns)} ${this.pick(["< 3", "<= 40", ">= 2", "IN (1, 2, 9)", "IS NOT NULL"])}`;
    const alternatives = () => `((${constant()} AND ${constant()}) OR (${constant()} AND ${constant()}))`;
    const test = () =>
      this.pick([constant, constant, alternatives, () => `${this.pick(columns)} <= ${this.pick(columns)}`])();
    let from = `${this.source()} t0`;
    for (let i = 1, count = this.pick([3, 3, 4, 5, 6, 12]); i < count; i++) {
      const kind = this.pick(["", "", "", "", "", "LEFT", "LEFT", "RIGHT", "SEMI", "ANTI", "FULL"]);
      const key = () =>
        `${this.pick(columns)} ${this.pick(["=", "=", "=", "=", "<=>", "+ 1 ="])} t${i}.${this.pick(["a", "b"])}`;
      const keys = this.chance(15) ? `${key()} AND ${key()}` : key();
      columns.push(`t${i}.a`, `t${i}.b`);
      from += ` ${kind} JOIN ${count > 6 ? "s" : this.source()} t${i} ON ${keys}${this.chance(25) ? ` AND ${test()}` : ""}`;
      if (/SEMI|ANTI/.test(kind)) columns.length -= 2;
    }
    const subquery = `${this.pick(columns)} <= (SELECT ${this.pick(["count(*)", "max(b)"])} FROM big WHERE a = ${this.pick(columns)})`;
    const tests = [test(), subquery].filter(() => this.chance(40));
    return `WITH groups AS (SELECT a, max(b) AS b FROM big GROUP BY a)
      SELECT count(*), sum(hash(${columns})) FROM ${from} WHERE ${["true", ...tests].join(" AND ")}`;
  }

  private source() {
    const hint = this.pick(["", "", "/*+ BROADCAST(y) */", "/*+ MERGE(x) */"]);
    const joined = `(SELECT ${hint} x.a, coalesce(y.b, 1) AS b FROM r x ${this.pick(["", "LEFT"])} JOIN big y ON x.b = y.a)`;
    return this.pick(["l", "r", "s", "s", "big", "groups", "groups", joined]);
  }
}
