import type { Datum } from "../../core/datum.js";

/** Converts a datum that is not NULL. It gives `undefined` for one that does not convert; the mode decides the rest. */
export type Conversion = (datum: never) => Datum | undefined;
