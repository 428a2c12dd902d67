import { transformSync } from "esbuild";
import MagicString from "magic-string";
import type { OutputChunk } from "rollup";
import { parseAst } from "rollup/parseAst";

/** What `src/bundle/chunks.ts` passes to a chunk. */
export const HOST = "$host";

/** The chunk that is given zod lazily. It must not use it as it loads. */
export const ENGINE = "engine";

const SLOW_BUILTINS = /^node:(crypto|net|v8|child_process|readline)$/;

interface Specifier {
  readonly type: string;
  readonly local: { readonly name: string };
  readonly imported?: { readonly name: string };
  readonly exported?: { readonly name: string };
}

interface Statement {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly source?: { readonly value: string } | null;
  readonly specifiers?: readonly Specifier[];
}

/**
 * Turns a chunk's ES module into a function that gives its exports. Imports become constants, which hot loops read
 * faster than the properties that CommonJS would make of them. `nameOf` gives what the host knows an import by.
 */
export function chunkScript(chunk: OutputChunk, nameOf: (source: string) => string): string {
  const code = new MagicString(chunk.code);
  const exported: string[] = [];
  for (const { type, start, end, source, specifiers = [] } of parseAst(chunk.code).body as unknown as Statement[]) {
    if (!/^(Import|Export)/.test(type)) continue;
    const module = source ? `${HOST}.get(${JSON.stringify(nameOf(source.value))})` : undefined;
    if (type !== "ImportDeclaration") {
      if (specifiers.length === 0) throw new Error(`${chunk.name} cannot have ${chunk.code.slice(start, end)}`);
      exported.push(
        ...specifiers.map((each) => `${each.exported?.name}: ${module ? `${module}.` : ""}${each.local.name}`),
      );
      code.remove(start, end);
    } else if (chunk.name === ENGINE && source?.value === "zod") {
      if (specifiers.some(({ imported }) => imported?.name !== "z"))
        throw new Error("The engine imports only zod's z.");
      code.update(start, end, `const ${specifiers[0].local.name} = ${HOST}.z;`);
    } else {
      const values = specifiers.map((each) => `${each.local.name} = ${importedValue(each, source?.value, module)}`);
      code.update(start, end, values.length > 0 ? `const ${values.join(", ")};` : `${module};`);
    }
  }
  const script = `(function (${HOST}) { "use strict";\n${code}\nreturn { ${exported.join(", ")} };\n});`;
  // Without comments it is shorter, and in ASCII it is quicker to read.
  return transformSync(script, { charset: "ascii", legalComments: "none" }).code;
}

/** A function of a built-in module that is slow to load is looked up when it is called. */
function importedValue({ type, imported }: Specifier, source = "", module = ""): string {
  const isBuiltin = source.startsWith("node:");
  if (type === "ImportNamespaceSpecifier" || (type === "ImportDefaultSpecifier" && isBuiltin)) return module;
  const name = imported?.name ?? "default";
  const isLazy =
    SLOW_BUILTINS.test(source) &&
    /^[a-z]/.test(name) &&
    typeof Object(process.getBuiltinModule(source))[name] === "function";
  return isLazy ? `(...args) => ${module}.${name}(...args)` : `${module}.${name}`;
}
