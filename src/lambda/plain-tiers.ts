import { arrayType, BOOLEAN, containsKind, type DataType } from "../core/data-types.js";
import type { Shape } from "../core/shape.js";
import { typeOfShape } from "../encoders/shape-types.js";
import { overDatums, type PlainFunction, type Signature } from "../functions/javascript/plain-call.js";
import type { Expression } from "../plan/expression.js";
import type { UserFunction } from "../plan/typed-plan.js";
import { onlyFieldsRead } from "./fields-read.js";
import { pack } from "./inline/pack.js";
import type { Lowered } from "./lowered.js";
import type { Snapshot } from "./snapshot.js";
import { jsCall } from "./translate/calls.js";
import { fall } from "./untranslatable.js";

/** What is wanted of a function that runs as it is. */
export interface PlainUse extends Pick<Signature, "gives" | "shape"> {
  /** A function of ours to call in its place, which calls the user's. */
  readonly through?: PlainFunction;
}

export interface PlainCall {
  readonly user: UserFunction;
  readonly args: readonly Lowered[];
  readonly use: PlainUse;
  readonly place: string;
  readonly snapshot: Snapshot;
}

/** A value with no encoding. */
export const ANY_SHAPE: Shape = { kind: "any", missing: "null" };

function prepared({ user, args, use, place, snapshot }: PlainCall): {
  signature: Signature;
  args: Expression[];
  type: DataType;
  nullable: boolean;
} {
  const { gives, shape, through } = use;
  const read = through === undefined && !user.takesThis ? onlyFieldsRead(snapshot, user.fn, args) : args;
  const inputs = read.map((arg) => ({ shape: arg.shape, type: arg.expression.type }));
  const mayBeMissing = shape.missing !== "never";
  const type = { verdict: BOOLEAN, value: typeOfShape(shape), items: arrayType(typeOfShape(shape), mayBeMissing) }[
    gives
  ];
  const signature = { place, inputs, gives, shape, takesThis: user.takesThis };
  return {
    signature,
    args: read.map(({ expression }) => expression),
    type,
    nullable: gives === "value" && mayBeMissing,
  };
}

/** A copy of the function's code, for every thread. Falls if it is not pure. */
export function inlinedCall(call: PlainCall): Expression {
  const { signature, args, type, nullable } = prepared(call);
  if (call.use.through !== undefined) fall("it works on whole groups");
  if ([type, ...args.map((arg) => arg.type)].some((each) => containsKind(each, "object"))) {
    fall("its rows or its results have no encoding", "Give them a row type, as in map(fn, Type).");
  }
  const { program, isRandom } = pack(call.user.fn, signature, call.snapshot);
  return jsCall("inlined", args, type, {
    nullable,
    propagatesNull: false,
    failure: "strict",
    deterministic: !isRandom,
    data: program,
  });
}

/** The real function, on the main thread. */
export function opaqueCall(call: PlainCall): Expression {
  const { signature, args, type, nullable } = prepared(call);
  return {
    kind: "Invoke",
    type,
    nullable,
    args,
    label: `opaque ${call.place}`,
    run: overDatums(call.use.through ?? call.user.fn, signature),
  };
}
