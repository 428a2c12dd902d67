import type { SqlFunction } from "../define.js";
import { currentFunctions } from "./current.js";
import { dateFunctions } from "./dates.js";
import { epochFunctions } from "./epoch.js";
import { extractFunctions } from "./extract.js";
import { fieldFunctions } from "./fields.js";
import { makeFunctions } from "./make.js";
import { intervalFunctions } from "./make-interval.js";
import { parseFunctions } from "./parse.js";
import { timeWindowFunctions } from "./time-windows.js";
import { truncateFunctions } from "./truncate.js";
import { unitFunctions } from "./units.js";
import { zoneFunctions } from "./zones.js";

export const datetimeFunctions: readonly SqlFunction[] = [
  ...currentFunctions,
  ...fieldFunctions,
  ...extractFunctions,
  ...dateFunctions,
  ...unitFunctions,
  ...truncateFunctions,
  ...parseFunctions,
  ...epochFunctions,
  ...zoneFunctions,
  ...makeFunctions,
  ...intervalFunctions,
  ...timeWindowFunctions,
];
