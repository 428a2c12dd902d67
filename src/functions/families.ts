import { aggregateFunctions } from "./aggregates/index.js";
import { bitwiseFunctions } from "./arithmetic/bitwise.js";
import { arithmeticFunctions } from "./arithmetic/operators.js";
import { typeFunctions } from "./cast/type-functions.js";
import { concatFunctions } from "./collections/concat.js";
import { constructorFunctions } from "./collections/constructors.js";
import { elementFunctions } from "./collections/elements.js";
import { higherOrderFunctions } from "./collections/higher-order.js";
import { conditionalFunctions } from "./conditional.js";
import { conform } from "./conform.js";
import { datetimeFunctions } from "./datetime/family.js";
import type { SqlFunction } from "./define.js";
import { csvFunctions } from "./formats/csv.js";
import { jsonFunctions } from "./formats/json.js";
import { jsonPartFunctions } from "./formats/json-parts.js";
import { javascriptFunctions } from "./javascript/index.js";
import { extremeFunctions } from "./math/extremes.js";
import { powerFunctions } from "./math/powers.js";
import { roundingFunctions } from "./math/rounding.js";
import { comparisonFunctions } from "./predicates/comparisons.js";
import { logicFunctions } from "./predicates/logic.js";
import { patternFunctions } from "./predicates/patterns.js";
import { basicStringFunctions } from "./strings/basics.js";
import { searchFunctions } from "./strings/search.js";
import { trimFunctions } from "./strings/trim.js";
import { windowFunctions } from "./windows/index.js";

/** Every function, under its heading in the reference. */
export const FAMILIES: Readonly<Record<string, readonly SqlFunction[]>> = {
  Aggregates: aggregateFunctions,
  Arithmetic: arithmeticFunctions,
  Bits: bitwiseFunctions,
  Collections: [...constructorFunctions, ...elementFunctions, ...concatFunctions, ...higherOrderFunctions],
  Conditionals: conditionalFunctions,
  Conversions: typeFunctions,
  "Dates and times": datetimeFunctions,
  "JSON and CSV": [...jsonFunctions, ...jsonPartFunctions, ...csvFunctions],
  Mathematics: [...roundingFunctions, ...powerFunctions, ...extremeFunctions],
  Predicates: [...comparisonFunctions, ...logicFunctions, ...patternFunctions],
  Strings: [...basicStringFunctions, ...trimFunctions, ...searchFunctions],
  Windows: windowFunctions,
  JavaScript: [...javascriptFunctions, conform],
};
