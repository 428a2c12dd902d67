import { createHash, timingSafeEqual } from "node:crypto";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { type AddressInfo, BlockList, createServer, type Server, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import type { SparkSession } from "../../api/spark-session.js";
import { FiresteelError, invalidArgument, messageOf } from "../../core/errors.js";
import { type ClientRights, clientSessions } from "./client-sessions.js";
import { Connection, type Limits } from "./connection.js";
import { DEFAULTS } from "./defaults.js";
import { Service } from "./service.js";

export interface ServerOptions extends Partial<Limits>, ClientRights {
  readonly host?: string;
  readonly port?: number;
  readonly password?: string;
  readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  readonly maxConnections?: number;
}

export interface SqlServer {
  readonly address: AddressInfo;
  /** Cancels what is running, and waits for it to stop. */
  close(): Promise<void>;
}

/** How many sockets may be logging in, or hearing that the server is full, beyond those that are being served. */
const MAX_WAITING = 64;
/** It slows down guessing. */
const WRONG_PASSWORD_MS = 200;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet("127.0.0.0", 8);
LOOPBACK.addAddress("::1", "ipv6");

export function isLoopback(address: string): boolean {
  return LOOPBACK.check(address, address.includes(":") ? "ipv6" : "ipv4");
}

/** Serves the catalog of `spark`, and its temporary views, functions and settings as they are now. */
export async function startServer(spark: SparkSession, given: ServerOptions): Promise<SqlServer> {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const options: typeof DEFAULTS & ServerOptions = { ...DEFAULTS, ...Object.fromEntries(stated) };
  const { host, port, password, tls, maxConnections } = options;
  const cannotListen = (error: unknown): never => {
    throw invalidArgument(`Cannot listen on ${host}:${port} (${messageOf(error)}). Choose another --host or --port.`);
  };
  const { address } = await lookup(host).catch(cannotListen);
  if (!password && !(address && isLoopback(address)))
    throw invalidArgument(`Other machines can reach ${host}, so it needs FIRESTEEL_PASSWORD or --password-file.`);

  const newSession = await clientSessions(spark.state, options);
  const sockets = new Set<Socket>();
  const admitted = new Set<Socket>();
  const serving = new Set<Promise<void>>();
  const accept = (socket: Socket): void => {
    const service = new Service(newSession);
    const admit = async (offered = ""): Promise<void> => {
      if (password && !timingSafeEqual(digestOf(offered), digestOf(password))) {
        await sleep(WRONG_PASSWORD_MS);
        throw new FiresteelError("FIRESTEEL_LOGIN_FAILED", "The password is wrong.");
      }
      if (admitted.size >= maxConnections)
        throw new FiresteelError("FIRESTEEL_SERVER_FULL", `All ${maxConnections} connections are in use. Try later.`);
      if (!socket.destroyed) admitted.add(socket);
    };
    socket.on("close", () => admitted.delete(socket));
    const served: Promise<void> = new Connection(socket, service, options, admit)
      .serve()
      .then(() => service.stopped())
      .finally(() => serving.delete(served));
    serving.add(served);
  };
  const server = tls === undefined ? createServer(accept) : secureServer(tls, options, accept);
  server.maxConnections = maxConnections + MAX_WAITING;
  server.on("connection", (socket) => {
    // Keep-alive finds the clients that vanish during a call, when no idle time is counted.
    sockets.add(socket.setNoDelay().setKeepAlive(true, 60_000));
    socket.on("close", () => sockets.delete(socket));
  });
  await once(server.listen(port, address), "listening").catch(cannotListen);
  server.on("error", (error) => console.warn(`firesteel: a connection could not be accepted: ${error.message}`));
  return {
    address: server.address() as AddressInfo,
    async close() {
      server.close();
      for (const socket of sockets) socket.destroy();
      await Promise.all(serving);
    },
  };
}

function secureServer(tls: ServerOptions["tls"], { loginSeconds }: Limits, accept: (socket: Socket) => void): Server {
  try {
    const server = createTlsServer({ ...tls, handshakeTimeout: loginSeconds * 1000 }, accept);
    return server.on("tlsClientError", (_, socket) => socket.destroy());
  } catch (error) {
    throw invalidArgument(`--tls-cert and --tls-key must be a certificate and its key, in PEM (${messageOf(error)}).`);
  }
}

function digestOf(text: string): Buffer {
  return createHash("sha256").update(text).digest();
}
