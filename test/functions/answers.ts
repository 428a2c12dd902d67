import { typeName } from "../../src/core/data-types.js";
import { newSession } from "../support/sessions.js";

export const sessionFor = (ansi: boolean) =>
  newSession({ "spark.sql.ansi.enabled": ansi, "spark.sql.session.timeZone": "America/Los_Angeles" });

/** The column's name and type and its value as a string, or the error's class up to its first dot. */
export async function answerOf(spark, sql: string) {
  try {
    const frame = spark.sql(`SELECT ${sql}`);
    const [{ name, type }] = (await frame.schema()).fields;
    const [row] = await frame.toDF("c").selectExpr("cast(c AS string)").collect();
    return [name, typeName(type), row.get(0)];
  } catch (error: any) {
    if (error.code === undefined) throw error;
    return error.code.split(".")[0];
  }
}
