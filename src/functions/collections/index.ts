import type { SqlFunction } from "../define.js";
import { arrayEditFunctions } from "./array-edits.js";
import { arrayOrderFunctions } from "./array-order.js";
import { arraySearchFunctions } from "./array-search.js";
import { arraySetFunctions } from "./array-sets.js";
import { arrayShapeFunctions } from "./array-shapes.js";
import { concatFunctions } from "./concat.js";
import { constructorFunctions } from "./constructors.js";
import { elementFunctions } from "./elements.js";
import { higherOrderFunctions } from "./higher-order.js";
import { higherOrderMapFunctions } from "./higher-order-maps.js";
import { sortMaps } from "./map-keys.js";
import { mapFunctions } from "./maps.js";
import { sequenceFunctions } from "./sequence.js";

export const collectionFunctions: readonly SqlFunction[] = [
  ...constructorFunctions,
  ...sequenceFunctions,
  ...elementFunctions,
  ...concatFunctions,
  ...arraySearchFunctions,
  ...arrayEditFunctions,
  ...arrayOrderFunctions,
  ...arraySetFunctions,
  ...arrayShapeFunctions,
  ...mapFunctions,
  ...higherOrderFunctions,
  ...higherOrderMapFunctions,
  sortMaps,
];
