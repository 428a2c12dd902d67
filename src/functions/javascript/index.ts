import type { SqlFunction } from "../define.js";
import { collectionFunctions } from "./collections.js";
import { dateFunctions } from "./dates.js";
import { codecFunctions } from "./inlined.js";
import { operators } from "./operators.js";
import { standardFunctions } from "./standard-library.js";

/** What translated lambdas call where SQL has no function with exactly JavaScript's meaning. */
export const javascriptFunctions: readonly SqlFunction[] = [
  ...operators,
  ...collectionFunctions,
  ...dateFunctions,
  ...standardFunctions,
  ...codecFunctions,
];
