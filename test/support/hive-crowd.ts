import { deepStrictEqual } from "node:assert";
import { HiveClient } from "./hive-client.js";
import { seededRandom } from "./random.js";

export const ENDLESS = "SELECT count(*) FROM range(1000000000000000) WHERE id % 7 = 1";

/** The ways in which a client misbehaves. */
const MISCHIEF: ((client: HiveClient, random: ReturnType<typeof seededRandom>) => unknown)[] = [
  (client) => client.start(ENDLESS),
  (client) => client.socket.write(client.encode("ExecuteStatement", { statement: ENDLESS })),
  async (client) => client.page(await client.start("SELECT id, string(id) FROM range(1000000000000)")),
  (client) => client.socket.write(client.encode("ExecuteStatement", { statement: "SELECT 1" }).subarray(0, 30)),
  (client) => client.socket.write(Uint8Array.of(0x7f, 0xff, 0xff, 0xff, 1, 2, 3)),
  (client, { below }) => {
    const bytes = client.encode("GetTables", { schema: "%", types: ["TABLE"] });
    for (let i = 0; i < 4; i++) bytes[below(bytes.length)] = below(256);
    client.socket.write(bytes);
  },
];

/** Connects `size` clients at once. Two in five misbehave and leave. It rejects unless the others' answers are right. */
export async function sendCrowd(port: number, size: number, seed: number) {
  const random = seededRandom(seed);
  const clients = await Promise.all(
    Array.from({ length: size }, (_, i) => HiveClient.open(port, { sasl: i % 2 === 0 })),
  );
  const behave = async (client: HiveClient, i: number) => {
    const rows = 1500 + i;
    await client.sql(`CREATE TEMP VIEW mine AS SELECT id, 'client ${i}' AS name FROM range(${rows})`);
    deepStrictEqual(await client.sql("SELECT name, sum(id) FROM mine GROUP BY 1"), [
      [`client ${i}`, BigInt((rows * (rows - 1)) / 2)],
    ]);
    deepStrictEqual(
      (await client.sql("SELECT id FROM mine")).flat(),
      Array.from({ length: rows }, (_, id) => BigInt(id)),
    );
    deepStrictEqual(await client.sql(`SELECT count(*) FROM range(300000) WHERE id >= ${i}`), [[BigInt(300_000 - i)]]);
  };
  await Promise.all(
    clients.map(async (client, i) => {
      await (i % 5 < 2
        ? MISCHIEF[(Math.floor(i / 5) + 3 * (i % 5)) % MISCHIEF.length](client, random)
        : behave(client, i));
      client.socket.end();
      await client.closed;
    }),
  );
}
