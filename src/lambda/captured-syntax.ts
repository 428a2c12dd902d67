/**
 * The syntax tree that the build step stores for a function: JavaScript with the types erased, as JSON. Libraries
 * ship it compiled, so a change of meaning needs a new `CAPTURE_VERSION`.
 *
 * Every node means what the JavaScript that it stands for means in strict mode, and names are scoped as they are
 * there. A name that nothing in the tree declares is one of the function's free variables; that includes `Math`,
 * `undefined`, `NaN` and `Infinity`.
 */

/** Start and end offsets in the `source` of the outermost function. */
export type Span = readonly [start: number, end: number];

/** Expressions and statements that the user wrote have a span; those that the build step made up have none. */
export interface Spanned {
  readonly span?: Span;
}

/**
 * Syntax that the tree cannot state: `var`, `await`, `super`, `arguments`, `#private`, classes, JSX and more. It may
 * read, keep or change any variable in scope, so nothing about the function's inputs is known once it holds one.
 */
export interface Unsupported extends Spanned {
  readonly kind: "Unsupported";
  /** A clause that gives the cause: "it uses var, and not let or const". */
  readonly reason: string;
}

export type UnaryOperator = "!" | "-" | "+" | "~" | "typeof" | "void" | "delete";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type ComparisonOperator = "===" | "!==" | "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | "in" | "instanceof";
export type LogicalOperator = "&&" | "||" | "??";

export type Expression = Spanned &
  (
    | { readonly kind: "Literal"; readonly value: string | number | boolean | null }
    /** `digits` is decimal, with no sign. */
    | { readonly kind: "BigInt"; readonly digits: string }
    | { readonly kind: "RegExp"; readonly pattern: string; readonly flags: string }
    /** `texts` has its escapes resolved, and one more item than `values`. */
    | { readonly kind: "Template"; readonly texts: readonly string[]; readonly values: readonly Expression[] }
    | Variable
    /** The receiver of the nearest function of the tree that is not an arrow. An outer `this` is a free variable. */
    | { readonly kind: "This" }
    | { readonly kind: "Array"; readonly items: readonly (Expression | Spread)[] }
    | { readonly kind: "Object"; readonly properties: readonly (Property | Spread)[] }
    | MemberAccess
    | Call
    /** The extent of an optional chain: an `optional` link inside that meets null or undefined makes it undefined. */
    | { readonly kind: "Chain"; readonly expression: Expression }
    | { readonly kind: "New"; readonly callee: Expression; readonly arguments: readonly (Expression | Spread)[] }
    | { readonly kind: "Unary"; readonly operator: UnaryOperator; readonly operand: Expression }
    | {
        readonly kind: "Binary";
        readonly operator: BinaryOperator;
        readonly left: Expression;
        readonly right: Expression;
      }
    | {
        readonly kind: "Logical";
        readonly operator: LogicalOperator;
        readonly left: Expression;
        readonly right: Expression;
      }
    | {
        readonly kind: "Conditional";
        readonly test: Expression;
        readonly ifTrue: Expression;
        readonly ifFalse: Expression;
      }
    /** The comma operator. */
    | { readonly kind: "Sequence"; readonly first: Expression; readonly second: Expression }
    | Assignment
    | {
        readonly kind: "Update";
        readonly operator: "++" | "--";
        readonly prefix: boolean;
        readonly target: Variable | MemberAccess;
      }
    | FunctionNode
    | Unsupported
  );

export interface Variable extends Spanned {
  readonly kind: "Variable";
  readonly name: string;
}

/** `object[key]`. In `object.name` the key is a string literal. */
export interface MemberAccess extends Spanned {
  readonly kind: "Member";
  readonly object: Expression;
  readonly key: Expression;
  /** `?.`, which is only found inside a `Chain`. */
  readonly optional: boolean;
}

/** A callee of kind `Member` makes this a method call. */
export interface Call extends Spanned {
  readonly kind: "Call";
  readonly callee: Expression;
  readonly arguments: readonly (Expression | Spread)[];
  /** `?.()`, which is only found inside a `Chain`. */
  readonly optional: boolean;
}

export interface Assignment extends Spanned {
  readonly kind: "Assignment";
  /** Absent for `=`; `+` for `+=`, and so on. With an operator, the target is a variable or a member. */
  readonly operator?: ArithmeticOperator | LogicalOperator;
  readonly target: Pattern;
  readonly value: Expression;
}

export interface Spread {
  readonly kind: "Spread";
  readonly value: Expression;
}

/** `[key]: value`, which always makes an own property, even for the key `__proto__`. A plain name is a string literal. */
export interface Property {
  readonly kind: "Property";
  readonly key: Expression;
  readonly value: Expression;
}

export interface FunctionNode extends Spanned {
  readonly kind: "Function";
  /** An arrow has no `this` of its own. Methods and getters are not arrows. */
  readonly arrow: boolean;
  /** The name by which a nested function expression can call itself. The outermost function has none. */
  readonly self?: string;
  readonly parameters: readonly Binding[];
  readonly rest?: Pattern;
  /** The body of `x => e` is `return e`. */
  readonly body: readonly Statement[];
}

/** What receives a value. A `Member` is only found in assignments. */
export type Pattern = Variable | MemberAccess | ObjectPattern | ArrayPattern | Unsupported;

/** A pattern, and the default that it takes in place of `undefined`. */
export interface Binding {
  readonly target: Pattern;
  readonly fallback?: Expression;
}

export interface ObjectPattern {
  readonly kind: "ObjectPattern";
  readonly properties: readonly (Binding & { readonly key: Expression })[];
  readonly rest?: Pattern;
}

export interface ArrayPattern {
  readonly kind: "ArrayPattern";
  /** `null` skips an item. */
  readonly items: readonly (Binding | null)[];
  readonly rest?: Pattern;
}

export type Statement = Spanned &
  (
    | Declaration
    | { readonly kind: "Evaluate"; readonly expression: Expression }
    | { readonly kind: "Return"; readonly value?: Expression }
    | { readonly kind: "Throw"; readonly value: Expression }
    | { readonly kind: "Block"; readonly body: readonly Statement[] }
    | { readonly kind: "If"; readonly test: Expression; readonly ifTrue: Statement; readonly ifFalse?: Statement }
    | { readonly kind: "Switch"; readonly subject: Expression; readonly cases: readonly SwitchCase[] }
    | Loop
    | { readonly kind: "Break" | "Continue"; readonly label?: string }
    | { readonly kind: "Labelled"; readonly label: string; readonly body: Statement }
    | Try
    | Unsupported
  );

/** `const` or `let`. A function declaration is stored as a `let` at the top of its block. */
export interface Declaration extends Spanned {
  readonly kind: "Declaration";
  readonly constant: boolean;
  readonly variables: readonly { readonly target: Pattern; readonly value?: Expression }[];
}

/** `default` has no test. Cases fall through, and all share one scope. */
export interface SwitchCase {
  readonly test?: Expression;
  readonly body: readonly Statement[];
}

export type Loop = Spanned &
  (
    | { readonly kind: "While" | "DoWhile"; readonly test: Expression; readonly body: Statement }
    | {
        readonly kind: "For";
        /** A `Declaration`, an `Evaluate` or `Unsupported`. */
        readonly start?: Statement;
        readonly test?: Expression;
        readonly step?: Expression;
        readonly body: Statement;
      }
    | {
        readonly kind: "ForOf" | "ForIn";
        /** Absent if the loop assigns to variables that exist. */
        readonly declares?: "const" | "let";
        readonly target: Pattern;
        readonly subject: Expression;
        readonly body: Statement;
      }
  );

export interface Try extends Spanned {
  readonly kind: "Try";
  readonly body: readonly Statement[];
  readonly handler?: { readonly target?: Pattern; readonly body: readonly Statement[] };
  readonly finalizer?: readonly Statement[];
}
