// An HTTP API over the flights. A request's values reach the query through closures, and are never text in it.
//
//   curl 'http://127.0.0.1:8080/late?origin=SFO&minutes=180'
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { SparkSession } from "firesteel";
import { z } from "zod";
import { dataFile, Flight } from "../flights/tables.js";

const spark = SparkSession.builder().appName("api").config("firesteel.lambdas.strict", true).getOrCreate();
const flights = spark.read.parquet(dataFile("flights-3m.parquet")).as(Flight).cache();

const Question = z.object({ origin: z.string(), minutes: z.coerce.number().default(60) });

function lateRoutes({ origin, minutes }: z.infer<typeof Question>, signal: AbortSignal): Promise<object[]> {
  return flights
    .filter((f) => f.origin === origin && f.delay > minutes)
    .groupByKey((f) => f.destination)
    .agg((g) => ({ destination: g.key, flights: g.count() }))
    .orderBy((route) => route.flights, "desc")
    .take(5, { signal });
}

function reply(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
}

const server = createServer(async (request, response) => {
  const [path, query] = (request.url ?? "").split("?");
  if (path !== "/late") return reply(response, 404, { error: "Try /late?origin=SFO&minutes=180" });
  const question = Question.safeParse(Object.fromEntries(new URLSearchParams(query)));
  if (!question.success) return reply(response, 400, { error: z.prettifyError(question.error) });

  // A client that leaves stops its query.
  const leaving = new AbortController();
  response.on("close", () => leaving.abort());
  try {
    reply(response, 200, await lateRoutes(question.data, leaving.signal));
  } catch (error) {
    if (leaving.signal.aborted) return;
    console.error(error);
    reply(response, 500, { error: "The query failed." });
  }
});

server.listen(Number(process.env.PORT ?? 8080), "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/late?origin=SFO&minutes=180`);
});
