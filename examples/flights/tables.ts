import { fileURLToPath } from "node:url";
import { caseClass } from "firesteel";
import { z } from "zod";

export class Flight extends caseClass({
  date: z.date(),
  delay: z.int(),
  distance: z.int(),
  origin: z.string(),
  destination: z.string(),
}) {
  get isLongHaul(): boolean {
    return this.distance > 1000;
  }
}

export const Airport = z.object({ iata: z.string(), city: z.string(), state: z.string() });

/** A file of the vega-datasets package, whose flights come from the US Bureau of Transportation Statistics. */
export function dataFile(name: string): string {
  return fileURLToPath(new URL(`../../node_modules/vega-datasets/data/${name}`, import.meta.url));
}
