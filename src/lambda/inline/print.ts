import type {
  Binding,
  Expression,
  FunctionNode,
  Loop,
  Pattern,
  Property,
  Spread,
  Statement,
} from "../captured-syntax.js";
import { fall } from "../untranslatable.js";

/** A function's tree as the `source` and `constants` of a `FunctionPart`. None of the user's text is in the source. */
export function printFunction(tree: FunctionNode, free: readonly string[]): { source: string; constants: unknown[] } {
  const printer = new Printer();
  const variables = free.map((name) => printer.name(name)).join(", ");
  const fn = printer.expression(tree);
  const { constants } = printer;
  const declared = [
    ...constants.map((_, i) => `const k${i} = input[${i}];`),
    ...(free.length > 0 ? [`let ${variables};`] : []),
  ];
  return { source: `${declared.join("\n")}\nreturn [${fn}, (values) => { [${variables}] = values; }];`, constants };
}

const OPERATOR = /^([-+*/%&|^<>=!~?]{1,4}|typeof|void|delete|in|instanceof)$/;

class Printer {
  readonly constants: unknown[] = [];
  private readonly names = new Map<string, string>();

  /** Renaming every name in the same way keeps what shadows what. */
  name(name: string): string {
    if (!this.names.has(name)) this.names.set(name, `v${this.names.size}`);
    return this.names.get(name) as string;
  }

  /** Source that can stand wherever an operand can. */
  expression(node: Expression): string {
    const of = (child: Expression): string => this.expression(child);
    switch (node.kind) {
      case "Literal":
        return this.constant(node.value);
      case "BigInt":
        return this.constant(BigInt(node.digits));
      case "RegExp": {
        const pattern = this.constant(new RegExp(node.pattern, node.flags));
        return /[gy]/.test(node.flags) ? `(new RegExp(${pattern}))` : pattern;
      }
      case "Template":
        return `\`${node.texts.map((text, i) => `${i > 0 ? `\${${of(node.values[i - 1])}}` : ""}\${${this.constant(text)}}`).join("")}\``;
      case "Variable":
        return this.name(node.name);
      case "This":
        return "this";
      case "Array":
        return `[${this.items(node.items)}]`;
      case "Object":
        return `({ ${this.items(node.properties)} })`;
      case "Member":
        return `${of(node.object)}${node.optional ? "?." : ""}[${of(node.key)}]`;
      case "Call":
        return `${of(node.callee)}${node.optional ? "?." : ""}(${this.items(node.arguments)})`;
      case "Chain":
        return `(${of(node.expression)})`;
      case "New":
        return `(new (${of(node.callee)})(${this.items(node.arguments)}))`;
      case "Unary":
        return `(${operator(node.operator)} ${of(node.operand)})`;
      case "Binary":
      case "Logical":
        return `(${of(node.left)} ${operator(node.operator)} ${of(node.right)})`;
      case "Conditional":
        return `(${of(node.test)} ? ${of(node.ifTrue)} : ${of(node.ifFalse)})`;
      case "Sequence":
        return `(${of(node.first)}, ${of(node.second)})`;
      case "Assignment":
        return `(${this.pattern(node.target)} ${operator(`${node.operator ?? ""}=`)} ${of(node.value)})`;
      case "Update":
        return node.prefix
          ? `(${operator(node.operator)}${of(node.target)})`
          : `(${of(node.target)}${operator(node.operator)})`;
      case "Function": {
        const parameters = [...node.parameters.map((binding) => this.binding(binding)), ...this.rest(node.rest)].join(
          ", ",
        );
        const head = node.arrow
          ? `(${parameters}) =>`
          : `function ${node.self === undefined ? "" : this.name(node.self)}(${parameters})`;
        return `(${head} ${this.block(node.body)})`;
      }
      default:
        return unsupported(node);
    }
  }

  private constant(value: unknown): string {
    return `k${this.constants.push(value) - 1}`;
  }

  private items(nodes: readonly (Expression | Spread | Property)[]): string {
    const item = (node: Expression | Spread | Property): string => {
      if (node.kind === "Spread") return `...${this.expression(node.value)}`;
      return node.kind === "Property"
        ? `[${this.expression(node.key)}]: ${this.expression(node.value)}`
        : this.expression(node);
    };
    return nodes.map(item).join(", ");
  }

  private pattern(node: Pattern): string {
    if (node.kind === "ObjectPattern") {
      const properties = node.properties.map(
        (property) => `[${this.expression(property.key)}]: ${this.binding(property)}`,
      );
      return `{ ${[...properties, ...this.rest(node.rest)].join(", ")} }`;
    }
    if (node.kind !== "ArrayPattern") return this.expression(node);
    return `[${node.items.map((item) => `${item === null ? "" : this.binding(item)}, `).join("")}${this.rest(node.rest).join()}]`;
  }

  private binding({ target, fallback }: Binding): string {
    return this.pattern(target) + (fallback === undefined ? "" : ` = ${this.expression(fallback)}`);
  }

  private rest(pattern: Pattern | undefined): string[] {
    return pattern === undefined ? [] : [`...${this.pattern(pattern)}`];
  }

  private block(body: readonly Statement[]): string {
    return `{\n${body.map((statement) => this.statement(statement)).join("\n")}\n}`;
  }

  private optional(node: Expression | undefined): string {
    return node === undefined ? "" : this.expression(node);
  }

  private statement(node: Statement): string {
    switch (node.kind) {
      case "Declaration": {
        const variables = node.variables.map(({ target, value }) => this.binding({ target, fallback: value }));
        return `${node.constant ? "const" : "let"} ${variables.join(", ")};`;
      }
      case "Evaluate":
        return `${this.expression(node.expression)};`;
      case "Return":
        return `return ${this.optional(node.value)};`;
      case "Throw":
        return `throw ${this.expression(node.value)};`;
      case "Block":
        return this.block(node.body);
      case "If":
        return `if (${this.expression(node.test)}) ${this.block([node.ifTrue])} else ${this.block(node.ifFalse ? [node.ifFalse] : [])}`;
      case "Switch": {
        const cases = node.cases.map(({ test, body }) =>
          [
            test === undefined ? "default:" : `case ${this.expression(test)}:`,
            ...body.map((each) => this.statement(each)),
          ].join("\n"),
        );
        return `switch (${this.expression(node.subject)}) {\n${cases.join("\n")}\n}`;
      }
      case "Break":
      case "Continue":
        return `${node.kind === "Break" ? "break" : "continue"} ${node.label === undefined ? "" : this.name(node.label)};`;
      case "Labelled":
        return `${this.name(node.label)}: ${this.statement(node.body)}`;
      case "Try": {
        const { handler, finalizer = [] } = node;
        const caught =
          handler && ` catch ${handler.target ? `(${this.pattern(handler.target)})` : ""} ${this.block(handler.body)}`;
        return `try ${this.block(node.body)}${caught ?? ""} finally ${this.block(finalizer)}`;
      }
      case "While":
      case "DoWhile":
      case "For":
      case "ForOf":
      case "ForIn":
        return this.loop(node);
      default:
        return unsupported(node);
    }
  }

  private loop(node: Loop): string {
    const body = this.block([node.body]);
    if ("subject" in node) {
      const target = `${node.declares === undefined ? "" : node.declares === "const" ? "const " : "let "}${this.pattern(node.target)}`;
      return `for (${target} ${node.kind === "ForOf" ? "of" : "in"} ${this.expression(node.subject)}) ${body}`;
    }
    if (node.kind === "For") {
      return `for (${node.start ? this.statement(node.start) : ";"} ${this.optional(node.test)}; ${this.optional(node.step)}) ${body}`;
    }
    const test = `while (${this.expression(node.test)})`;
    return node.kind === "While" ? `${test} ${body}` : `do ${body} ${test};`;
  }
}

function operator(text: string): string {
  return OPERATOR.test(text) ? text : unsupported({});
}

function unsupported({
  reason = "it has syntax that this version does not know",
}: {
  readonly reason?: string;
}): never {
  return fall(reason);
}
