import { aggregateFunctions } from "./aggregates/index.js";
import { bitmapFunctions } from "./arithmetic/bitmaps.js";
import { bitwiseFunctions } from "./arithmetic/bitwise.js";
import { arithmeticFunctions } from "./arithmetic/operators.js";
import { store } from "./cast/store.js";
import { typeFunctions } from "./cast/type-functions.js";
import { catalogFunctions } from "./catalog.js";
import { collectionFunctions } from "./collections/index.js";
import { conditionalFunctions } from "./conditional.js";
import { conform } from "./conform.js";
import { datetimeFunctions } from "./datetime/family.js";
import type { SqlFunction } from "./define.js";
import { binaryEncodingFunctions } from "./encodings/binary-encodings.js";
import { textEncodingFunctions } from "./encodings/text-encodings.js";
import { urlFunctions } from "./encodings/urls.js";
import { csvFunctions } from "./formats/csv.js";
import { jsonFunctions } from "./formats/json.js";
import { jsonPartFunctions } from "./formats/json-parts.js";
import { formatFunctions } from "./formatting/format-functions.js";
import { generatorFunctions } from "./generators/index.js";
import { aesFunctions } from "./hashes/aes.js";
import { hashFunctions } from "./hashes/hash-functions.js";
import { javascriptFunctions } from "./javascript/index.js";
import { extremeFunctions } from "./math/extremes.js";
import { powerFunctions } from "./math/powers.js";
import { realFunctions } from "./math/real-functions.js";
import { roundingFunctions } from "./math/rounding.js";
import { wholeNumberFunctions } from "./math/whole-numbers.js";
import { comparisonFunctions } from "./predicates/comparisons.js";
import { logicFunctions } from "./predicates/logic.js";
import { patternFunctions } from "./predicates/patterns.js";
import { randomFunctions } from "./random/random-functions.js";
import { basicStringFunctions } from "./strings/basics.js";
import { characterFunctions } from "./strings/characters.js";
import { pieceFunctions } from "./strings/pieces.js";
import { positionFunctions } from "./strings/positions.js";
import { regexpFunctions } from "./strings/regexp.js";
import { searchFunctions } from "./strings/search.js";
import { trimFunctions } from "./strings/trim.js";
import { wordFunctions } from "./strings/words.js";
import { assertionFunctions } from "./system/assertions.js";
import { environmentFunctions } from "./system/environment.js";
import { windowFunctions } from "./windows/index.js";
import { xmlRecordFunctions } from "./xml/xml-records.js";
import { xpathFunctions } from "./xml/xpath-functions.js";

/** Every function, under its heading in the reference. */
export const FAMILIES: Readonly<Record<string, readonly SqlFunction[]>> = {
  Aggregates: aggregateFunctions,
  Arithmetic: arithmeticFunctions,
  Bits: [...bitwiseFunctions, ...bitmapFunctions],
  Catalog: [...catalogFunctions, store],
  Collections: collectionFunctions,
  Conditionals: conditionalFunctions,
  Conversions: [...typeFunctions, ...formatFunctions],
  "Dates and times": datetimeFunctions,
  "JSON and CSV": [...jsonFunctions, ...jsonPartFunctions, ...csvFunctions],
  Encodings: [...binaryEncodingFunctions, ...textEncodingFunctions, ...urlFunctions],
  Generators: generatorFunctions,
  "Hashes and ciphers": [...hashFunctions, ...aesFunctions],
  Mathematics: [
    ...roundingFunctions,
    ...powerFunctions,
    ...extremeFunctions,
    ...realFunctions,
    ...wholeNumberFunctions,
  ],
  Predicates: [...comparisonFunctions, ...logicFunctions, ...patternFunctions],
  "Random values": randomFunctions,
  "Regular expressions": regexpFunctions,
  Strings: [
    ...basicStringFunctions,
    ...trimFunctions,
    ...searchFunctions,
    ...pieceFunctions,
    ...positionFunctions,
    ...characterFunctions,
    ...wordFunctions,
  ],
  System: [...environmentFunctions, ...assertionFunctions],
  Windows: windowFunctions,
  XML: [...xpathFunctions, ...xmlRecordFunctions],
  JavaScript: [...javascriptFunctions, conform],
};
