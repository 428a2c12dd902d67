import { Buffer } from "node:buffer";
import * as http2 from "node:http2";
import * as net from "node:net";
import * as tls from "node:tls";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { untilAborted } from "../../core/until-aborted.js";
import type { Address } from "./address.js";
import { connectionFailed, failureOf, Unreachable } from "./failures.js";

const HANDSHAKE_MS = 5000;
const KEEP_ALIVE_MS = 10_000;

/** What a server may send ahead of the reader. Spark can send only the last 10 MB again after a cut. */
const WINDOW_BYTES = 2 ** 21;
const PREFIX_BYTES = 5;

/** gRPC over one HTTP/2 connection, which is opened when needed and keeps the process alive only during a call. */
export class Channel {
  private session: Promise<http2.ClientHttp2Session> | undefined;
  private readonly calls = new Map<http2.ClientHttp2Session, number>();

  constructor(private readonly address: Address) {}

  /** The answers to a call. The server is held back while the consumer is busy, and the call ends when it leaves. */
  async *call(method: string, requests: readonly Uint8Array[], signal?: AbortSignal): AsyncGenerator<Uint8Array> {
    const session = await untilAborted(this.open(), signal);
    let headers: http2.IncomingHttpHeaders = {};
    const note = (more: http2.IncomingHttpHeaders): void => {
      headers = { ...headers, ...more };
    };
    let stream: http2.ClientHttp2Stream | undefined;
    const frames = new Frames(this.address);
    try {
      stream = session.request(this.headersFor(method), { signal }).on("response", note).on("trailers", note);
      for (const request of requests) stream.write(framed(request));
      for (const chunks = stream.end()[Symbol.asyncIterator](); ; ) {
        const { done, value } = await this.keepingAlive(session, chunks.next());
        if (done || !String(headers["content-type"]).startsWith("application/grpc")) break;
        yield* frames.add(value);
      }
    } catch (error) {
      signal?.throwIfAborted();
      if (error instanceof FiresteelError) throw error;
      if (!("grpc-status" in headers)) throw new Unreachable(messageOf(error));
    } finally {
      if (stream?.closed === false) stream.close(http2.constants.NGHTTP2_CANCEL);
    }
    signal?.throwIfAborted();
    const failure = ":status" in headers ? failureOf(headers, this.address) : new Unreachable("the connection was cut");
    if (failure !== undefined) throw failure;
  }

  close(): void {
    this.session?.then(
      (session) => session.destroy(),
      () => undefined,
    );
    this.session = undefined;
  }

  private headersFor(method: string): http2.OutgoingHttpHeaders {
    return {
      ...this.address.headers,
      ":method": "POST",
      ":path": `/spark.connect.SparkConnectService/${method}`,
      "content-type": "application/grpc",
      te: "trailers",
    };
  }

  /** Only waiting counts, so a result that was left half read does not keep the process. */
  private async keepingAlive<T>(session: http2.ClientHttp2Session, waited: Promise<T>): Promise<T> {
    this.calls.set(session, (this.calls.get(session) ?? 0) + 1);
    session.ref();
    try {
      return await waited;
    } finally {
      const left = (this.calls.get(session) as number) - 1;
      if (left > 0) this.calls.set(session, left);
      else if (this.calls.delete(session)) session.unref();
    }
  }

  private open(): Promise<http2.ClientHttp2Session> {
    const { host, port, usesTls, label } = this.address;
    if (this.session !== undefined) return this.session;
    const opening = new Promise<http2.ClientHttp2Session>((resolve, reject) => {
      const socket = usesTls
        ? tls.connect({ host, port, servername: net.isIP(host) ? undefined : host, ALPNProtocols: ["h2"] })
        : net.connect({ host, port });
      const session = http2.connect(`${usesTls ? "https" : "http"}://${label}`, {
        createConnection: () => socket.setKeepAlive(true, KEEP_ALIVE_MS).setNoDelay(),
        settings: { initialWindowSize: WINDOW_BYTES, maxFrameSize: WINDOW_BYTES / 8 },
      });
      const fail = (error: Error & { code?: string }): void => {
        clearTimeout(timer);
        if (this.session === opening) this.session = undefined;
        const isFinal = socket instanceof tls.TLSSocket && (socket.authorizationError || /SSL/.test(error.code ?? ""));
        const reason = error.message.trim() || String(error.code);
        reject(
          isFinal ? connectionFailed(this.address, `failed the TLS handshake: ${reason}.`) : new Unreachable(reason),
        );
      };
      const timer = setTimeout(() => session.destroy(new Error("it does not answer")), HANDSHAKE_MS);
      session.on("error", fail).on("close", () => fail(new Error("it closed the connection")));
      session.on("goaway", () => fail(new Error("it is closing the connection")));
      session.once("remoteSettings", () => {
        clearTimeout(timer);
        session.setLocalWindowSize(8 * WINDOW_BYTES);
        session.unref();
        resolve(session);
      });
    });
    this.session = opening;
    return opening;
  }
}

function framed(message: Uint8Array): Buffer {
  const frame = Buffer.concat([new Uint8Array(PREFIX_BYTES), message]);
  frame.writeUInt32BE(message.length, 1);
  return frame;
}

/** Cuts a stream into messages, each of which follows a flag and its length. */
class Frames {
  private target = Buffer.alloc(PREFIX_BYTES);
  private filled = 0;
  private isPrefix = true;

  constructor(private readonly address: Address) {}

  *add(chunk: Buffer): Generator<Uint8Array> {
    for (let at = 0; at < chunk.length || this.filled === this.target.length; ) {
      const copied = chunk.copy(this.target, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.filled < this.target.length) return;
      const { target, isPrefix } = this;
      const length = isPrefix ? target.readUInt32BE(1) : PREFIX_BYTES;
      if (length > this.address.maxMessageBytes)
        throw connectionFailed(
          this.address,
          `sent a message of ${length} bytes. Raise grpc_max_message_size in the address.`,
        );
      [this.target, this.filled, this.isPrefix] = [Buffer.allocUnsafe(length), 0, !isPrefix];
      if (!isPrefix) yield target;
    }
  }
}
