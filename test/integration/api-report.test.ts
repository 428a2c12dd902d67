import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Node, Project, SyntaxKind, ts } from "ts-morph";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/project.js";

const printer = ts.createPrinter({ removeComments: true });

/** The top-level statement that holds a declaration. */
const statementOf = (node: Node) => [node, ...node.getAncestors()].find((each) => Node.isSourceFile(each.getParent()));

function textOf(statement: Node) {
  const text = printer.printNode(
    ts.EmitHint.Unspecified,
    statement.compilerNode,
    statement.getSourceFile().compilerNode,
  );
  return text
    .replace(/^(export )?(default )?(declare )?/, "")
    .replace(/^ +(#private;|private (?!constructor).*)\n/gm, "")
    .replace(/import\("\.[^"]*"\)\./g, "");
}

/** The package's own declarations that the statement names. */
function mentionedBy(statement: Node) {
  return statement.getDescendantsOfKind(SyntaxKind.Identifier).flatMap((name) => {
    const symbol = name.getSymbol();
    return ((symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [])
      .filter((declaration) => declaration.getSourceFile().getFilePath().startsWith(join(REPOSITORY, "dist")))
      .flatMap((declaration) => statementOf(declaration) ?? [])
      .filter((each) => !Node.isImportDeclaration(each));
  });
}

function report() {
  const { exports } = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
  const project = new Project({
    compilerOptions: { module: ts.ModuleKind.NodeNext, types: [] },
    skipLoadingLibFiles: true,
  });
  const entries = Object.entries<string>(exports)
    .filter(([, path]) => path.endsWith(".js"))
    .map(([name, path]) => ({
      name,
      file: project.addSourceFileAtPath(join(REPOSITORY, path.replace(/js$/, "d.ts"))),
    }));
  const all = new Set<Node>();
  const sections = entries.map(({ name, file }) => {
    const exported = [...file.getExportedDeclarations()].sort(([a], [b]) => (a < b ? -1 : 1));
    const texts = exported.flatMap(([exportName, declarations]) =>
      declarations.map((declaration) => {
        const statement = statementOf(declaration) as Node;
        all.add(statement);
        const isRenamed = declaration.getSymbol()?.getName() !== exportName;
        return (isRenamed ? `// exported as ${exportName}\n` : "") + textOf(statement);
      }),
    );
    return [`// ==== ${join("firesteel", name)}`, ...texts].join("\n");
  });
  const exportedCount = all.size;
  for (const statement of all) for (const other of mentionedBy(statement)) all.add(other);
  const rest = [...all].slice(exportedCount).map(textOf).sort();
  return `${[...sections, ["// ==== Named by those, and not exported", ...rest].join("\n")].join("\n\n")}\n`;
}

test("the public declarations are those of the API report", async () => {
  await expect(report()).toMatchFileSnapshot(join(REPOSITORY, "docs/api-report.txt"));
});
