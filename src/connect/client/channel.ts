import * as http2 from "node:http2";
import * as net from "node:net";
import * as tls from "node:tls";
import { FiresteelError, messageOf } from "../../core/errors.js";
import { untilAborted } from "../../core/until-aborted.js";
import type { Address } from "./address.js";
import { connectionFailed, failureOf, speaksGrpc, Unreachable } from "./failures.js";
import { Frames, framed } from "./frames.js";
import { Watch } from "./watch.js";

const HANDSHAKE_MS = 5000;

/** What a server may send ahead of the reader. Spark can send only the last 10 MB again after a cut. */
const WINDOW_BYTES = 2 ** 21;

/** gRPC over one HTTP/2 connection, which is opened when needed and keeps the process alive only during a call. */
export class Channel {
  private session: Promise<http2.ClientHttp2Session> | undefined;
  private readonly watches = new WeakMap<http2.ClientHttp2Session, Watch>();

  /** `patience` gives the seconds of silence after which a connection counts as cut. */
  constructor(
    private readonly address: Address,
    private readonly patience: () => number,
  ) {}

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
        const { done, value } = await (this.watches.get(session) as Watch).during(chunks.next());
        if (done || !speaksGrpc(headers)) break;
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

  private open(): Promise<http2.ClientHttp2Session> {
    const { host, port, usesTls, label } = this.address;
    if (this.session !== undefined) return this.session;
    const opening = new Promise<http2.ClientHttp2Session>((resolve, reject) => {
      const socket = usesTls
        ? tls.connect({ host, port, servername: net.isIP(host) ? undefined : host, ALPNProtocols: ["h2"] })
        : net.connect({ host, port });
      const session = http2.connect(`${usesTls ? "https" : "http"}://${label}`, {
        createConnection: () => socket.setNoDelay(),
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
        this.watches.set(session, new Watch(session, this.patience));
        resolve(session);
      });
    });
    this.session = opening;
    return opening;
  }
}
