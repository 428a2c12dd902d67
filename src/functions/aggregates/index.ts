import type { SqlFunction } from "../define.js";
import { bitAggregates } from "./bits.js";
import { distributionFunctions } from "./distributions.js";
import { groupingFunctions } from "./grouping.js";
import { listaggFunctions } from "./listagg.js";
import { modeFunctions } from "./mode.js";
import { percentileFunctions } from "./percentiles.js";
import { pickFunctions } from "./picks.js";
import { sketchFunctions } from "./sketches.js";
import { statisticFunctions } from "./statistics.js";
import { totalFunctions } from "./totals.js";

export const aggregateFunctions: readonly SqlFunction[] = [
  ...totalFunctions,
  ...pickFunctions,
  ...listaggFunctions,
  ...statisticFunctions,
  ...percentileFunctions,
  ...distributionFunctions,
  ...modeFunctions,
  ...bitAggregates,
  ...sketchFunctions,
  ...groupingFunctions,
];
