import { createHash, randomUUID } from "node:crypto";
import { userInfo } from "node:os";
import { crc32 } from "node:zlib";
import { FiresteelError } from "../../core/errors.js";
import { decode, encode } from "../protocol/codec.js";
import type { Message } from "../protocol/messages.js";
import { METHODS } from "../protocol/service-messages.js";
import type { Address } from "./address.js";
import { Backoff } from "./backoff.js";
import { Channel } from "./channel.js";
import { connectionFailed } from "./failures.js";

type Method = keyof typeof METHODS;
export type Request<M extends Method> = Message<(typeof METHODS)[M][0]>;
export type Response<M extends Method> = Message<(typeof METHODS)[M][1]>;

/** A server that has never answered is more likely a wrong address than a passing fault. */
const FIRST_CONTACT_SECONDS = 1;
const FAREWELL_MS = 2000;
const CHUNK_BYTES = 2 ** 20;

/** The calls of one session on one server. */
export class Client {
  /** How long a call keeps trying while the server cannot be reached. */
  retrySeconds = FIRST_CONTACT_SECONDS;
  private readonly channel: Channel;
  private readonly identity: Request<"ReleaseSession">;
  /** The server checks it, so a session that was lost in a restart is an error and not a new, empty one. */
  private serverSessionId: string | undefined;
  private isClosed = false;

  constructor(readonly address: Address) {
    const { sessionId = randomUUID(), userId = userName(), userAgent } = address;
    this.channel = new Channel(address, () => this.retrySeconds);
    this.identity = { session_id: sessionId, user_context: { user_id: userId }, client_type: userAgent };
  }

  backoff(signal?: AbortSignal): Backoff {
    return new Backoff(this.address, this.serverSessionId ? this.retrySeconds : FIRST_CONTACT_SECONDS, signal);
  }

  /** One try of a call. */
  async *stream<M extends Method>(
    method: M,
    requests: readonly Request<M>[],
    signal?: AbortSignal,
  ): AsyncGenerator<Response<M>> {
    if (this.isClosed) throw new FiresteelError("NO_ACTIVE_SESSION", "The session was stopped during this action.");
    const [requestName, responseName] = METHODS[method];
    const seen = method === "ReleaseSession" ? {} : { client_observed_server_side_session_id: this.serverSessionId };
    const encoded = requests.map((request) => encode(requestName, { ...this.identity, ...seen, ...request }));
    for await (const bytes of this.channel.call(method, encoded, signal))
      yield decode(responseName, bytes) as Response<M>;
  }

  /** A call with one answer, which does no harm if it is repeated. */
  async ask<M extends Method>(method: M, requests: readonly Request<M>[], signal?: AbortSignal): Promise<Response<M>> {
    for (const backoff = this.backoff(signal); ; ) {
      try {
        let answer = {} as Response<M>;
        for await (answer of this.stream(method, requests, signal));
        return answer;
      } catch (error) {
        await backoff.after(error);
      }
    }
  }

  /** A call that only spares the server work, which would time out without it. So a failure is no one's concern. */
  async tell<M extends Method>(method: M, request: Request<M>): Promise<void> {
    try {
      for await (const _ of this.stream(method, [request], AbortSignal.timeout(FAREWELL_MS)));
    } catch {}
  }

  /** The first of these makes the session. */
  async configure(operation: Message<"ConfigOperation">): Promise<void> {
    this.serverSessionId = (await this.ask("Config", [{ operation }])).server_side_session_id;
  }

  /** Keeps the bytes on the server for the session, whatever their size. Gives their hash, which names them. */
  async upload(bytes: Uint8Array, signal?: AbortSignal): Promise<string> {
    const hash = createHash("sha256").update(bytes).digest("hex");
    const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK_BYTES) }, (_, i) => {
      const data = bytes.subarray(i * CHUNK_BYTES, (i + 1) * CHUNK_BYTES);
      return { data, crc: crc32(data) };
    });
    const begin = { name: `cache/${hash}`, total_bytes: bytes.length, num_chunks: chunks.length };
    const requests = chunks.map((chunk, i) =>
      i === 0 ? { begin_chunk: { ...begin, initial_chunk: chunk } } : { chunk },
    );
    const { artifacts } = await this.ask("AddArtifacts", requests, signal);
    if (artifacts?.[0].is_crc_successful) return hash;
    throw connectionFailed(this.address, "got the local rows with a wrong checksum. Run the action again.");
  }

  /** Ends the session on the server, with whatever it is running. */
  async close(): Promise<void> {
    if (this.serverSessionId !== undefined) await this.tell("ReleaseSession", {});
    this.isClosed = true;
    this.channel.close();
  }
}

function userName(): string {
  try {
    return process.env.SPARK_USER ?? userInfo().username;
  } catch {
    // A container may run as a user that has no name.
    return "";
  }
}
