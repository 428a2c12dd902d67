import { z } from "zod";
import { FiresteelError, invalidArgument } from "../core/errors.js";
import { READ_ONLY } from "../core/hidden-state.js";
import { sameValue } from "../core/same-value.js";
import { declaredShapes, refuseOldZod, shapeOfSchema } from "./zod-shapes.js";

/** What every case class has. These are declared on a class, so that a spread loses them in the type too. */
export abstract class CaseClass<Fields> {
  /** A new, validated instance with some fields changed. */
  copy(changes: Partial<Fields> = {}): this {
    return new (this.constructor as new (fields: unknown) => this)({ ...this, ...changes });
  }

  /** Whether `other` is of the same class and has the same values. */
  equals(other: unknown): boolean {
    return sameValue(this, other);
  }
}

Object.defineProperty(CaseClass.prototype, READ_ONLY, { value: true });

/** An instance of the class that `caseClass(fields)` gives. */
export type CaseClassInstance<Fields extends z.ZodRawShape> = Readonly<z.output<z.ZodObject<Fields>>> &
  CaseClass<z.input<z.ZodObject<Fields>>>;

/** The class that `caseClass(fields)` gives. */
export interface CaseClassConstructor<Fields extends z.ZodRawShape> {
  /** Validates the fields. */
  new (fields: z.input<z.ZodObject<Fields>>): CaseClassInstance<Fields>;
  /** The class as a zod schema, to nest it in another row type. It takes an instance or its fields. */
  schema<Instance>(this: new (fields: never) => Instance): z.ZodType<Instance, Instance | z.input<z.ZodObject<Fields>>>;
}

/**
 * Declares a row type. Extend the result to add getters and methods, which work in lambdas.
 *
 * ```ts
 * class Flight extends caseClass({ origin: z.string(), distance: z.int() }) {
 *   get isLongHaul(): boolean {
 *     return this.distance > 1000;
 *   }
 * }
 * ```
 */
export function caseClass<Fields extends z.ZodRawShape>(fields: Fields): CaseClassConstructor<Fields> {
  checkFields(fields);
  const object = z.object(fields);
  const schemas = new WeakMap<object, z.ZodType>();

  class Declared extends CaseClass<unknown> {
    constructor(values: unknown) {
      super();
      if (values === PROBE) throw object;
      const parsed = object.safeParse(values);
      if (!parsed.success) throw invalidRow(new.target.name, parsed.error);
      for (const name of Object.keys(fields)) {
        Object.defineProperty(this, name, { value: Reflect.get(parsed.data, name), enumerable: true });
      }
      Object.freeze(this);
    }
  }
  // `this` is the user's subclass, whose getters and methods the instances must have.
  function schema(this: typeof Declared): z.ZodType {
    const known = schemas.get(this) ?? schemaOfClass(this, object);
    schemas.set(this, known);
    return known;
  }
  return Object.assign(Declared, { schema }) as unknown as CaseClassConstructor<Fields>;
}

function checkFields(fields: object): void {
  if (typeof fields !== "object" || fields === null || "_zod" in fields || "_def" in fields) {
    throw invalidArgument(
      "caseClass() takes the fields, as in caseClass({ name: z.string() }). Of a z.object, pass .shape.",
    );
  }
  for (const [name, schema] of Object.entries(fields)) {
    if ("_zod" in Object(schema)) continue;
    refuseOldZod(schema);
    throw invalidArgument(
      `The field ${name} is not a zod schema. Use one such as z.string(), or Other.schema() for a case class.`,
    );
  }
}

/** What a class is constructed with to find its fields. Any use of it but passing it on is an error. */
const { proxy: PROBE, revoke } = Proxy.revocable({}, {});
revoke();

/** The fields of a case class, if it has no constructor of its own. */
export function fieldsOfCaseClass(Class: unknown): z.ZodRawShape | undefined {
  if (typeof Class !== "function" || !(Class.prototype instanceof CaseClass)) return undefined;
  for (let own = Class; !Object.hasOwn(own, "schema"); own = Object.getPrototypeOf(own)) {
    if (own.length > 0) return undefined;
  }
  try {
    Reflect.construct(Class, [PROBE]);
  } catch (thrown) {
    if (thrown instanceof z.ZodObject) return thrown.shape;
  }
  return undefined;
}

function schemaOfClass(Class: new (fields: unknown) => object, object: z.ZodObject): z.ZodType {
  const schema = z.unknown().transform((value, context) => {
    if (value instanceof Class) return value;
    const parsed = object.safeParse(value);
    if (parsed.success) return new Class(value);
    for (const { message, path } of parsed.error.issues) context.addIssue({ code: "custom", message, path });
    return z.NEVER;
  });
  declaredShapes.set(schema, (path) => ({ ...shapeOfSchema(object, path), prototype: Class.prototype }));
  return schema;
}

function invalidRow(className: string, error: z.ZodError): FiresteelError {
  const problems = error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join(".")}: ${message}` : message,
  );
  return new FiresteelError("FIRESTEEL_INVALID_ROW", `This is not a valid ${className}. ${problems.join("; ")}.`, {
    cause: error,
  });
}
