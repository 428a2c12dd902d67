import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

/** A row type, helpers, a query and some code that has nothing to do with Datasets. Each module imports its parent. */
function moduleSource(i: number): string {
  const parent =
    i === 0 ? "const price = (n: number) => n;" : `import { price${i >> 1} as price } from "./m${i >> 1}.js";`;
  return `import { caseClass, type Dataset } from "firesteel";
import { z } from "zod";
${parent}

export class Order${i} extends caseClass({ id: z.int(), city: z.string(), units: z.int(), note: z.string().nullable() }) {
  get isBulk(): boolean {
    return this.units > ${i + 10};
  }
}

export interface Summary${i} {
  city: string;
  total: number;
  tags: string[];
}

export function price${i}(units: number): number {
  if (units > 100) return price(units) * 0.9;
  return price(units) + ${i};
}

const inCity = (city: string) => (order: Order${i}) => order.city.toLowerCase() === city;

export function report${i}(orders: Dataset<Order${i}>, city: string) {
  return orders
    .filter(inCity(city))
    .filter((order) => order.isBulk && order.note !== null)
    .map((order) => ({ city: order.city, total: price${i}(order.units) }));
}

export function describe${i}(summaries: readonly Summary${i}[]): string {
  const sorted = [...summaries].sort((a, b) => b.total - a.total);
  return sorted.map(({ city, total, tags }) => \`\${city}: \${total.toFixed(2)} \${tags.join(", ")}\`).join("\\n");
}

export async function load${i}(read: (name: string) => Promise<string>): Promise<Summary${i}[]> {
  return JSON.parse(await read("summaries-${i}.json"));
}
`;
}

/** A project in the temp folder whose `src/main.ts` imports `modules` files. */
export function createProject(modules: number): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "firesteel-bench-")));
  mkdirSync(join(root, "src"));
  mkdirSync(join(root, "node_modules"));
  symlinkSync(REPOSITORY, join(root, "node_modules/firesteel"), "junction");
  symlinkSync(join(REPOSITORY, "node_modules/zod"), join(root, "node_modules/zod"), "junction");
  const compilerOptions = { strict: true, module: "nodenext", target: "es2022", skipLibCheck: true, types: [] };
  writeFileSync(join(root, "package.json"), JSON.stringify({ type: "module" }));
  writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["src"] }));
  let main = "";
  for (let i = 0; i < modules; i++) {
    writeFileSync(join(root, `src/m${i}.ts`), moduleSource(i));
    main += `export * from "./m${i}.js";\n`;
  }
  writeFileSync(join(root, "src/main.ts"), main);
  return root;
}
