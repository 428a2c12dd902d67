import type { Field } from "../../core/data-types.js";
import { internalError } from "../../core/errors.js";
import type { OpenedTable } from "../../plan/scan.js";
import type { Relation } from "../protocol/messages.js";

/** Rows that Spark computes, as a leaf of one of our logical plans. */
export class RemoteTable implements OpenedTable {
  constructor(
    readonly relation: Relation,
    readonly schema: readonly Field[],
  ) {}

  plan(): never {
    throw internalError("A relation of Spark's was planned here.");
  }
}
