import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { Inbox } from "../../src/tools/server/inbox.js";
import { ApplicationException, CALLS, STATES } from "../../src/tools/server/protocol.js";
import { SASL, saslMessage } from "../../src/tools/server/sasl.js";
import { BYTE, encodeMessage, MESSAGE_KINDS, readHeader, STRING, struct } from "../../src/tools/server/thrift.js";

/** A client that can misbehave. It shares the server's codec, so only real clients show that to be right. */
export class HiveClient {
  session: any;
  readonly closed: Promise<unknown>;
  private readonly inbox = new Inbox();
  private isFramed = false;

  constructor(readonly socket: Socket) {
    socket.setNoDelay();
    socket.on("data", (chunk) => this.inbox.push(chunk)).on("error", () => socket.destroy());
    this.closed = new Promise((resolve) => socket.on("close", () => resolve(this.inbox.end())));
    this.inbox.expect(Number.POSITIVE_INFINITY);
  }

  static async connect(port: number) {
    const socket = connect(port, "127.0.0.1");
    await once(socket, "connect");
    return new HiveClient(socket);
  }

  static async open(port: number, { sasl = true, password = "", conf = {} } = {}) {
    const client = await HiveClient.connect(port);
    if (sasl) await client.logIn(password);
    const request = { version: 9, password: sasl ? undefined : password, conf: new Map(Object.entries(conf)) };
    ({ session: client.session } = await client.call("OpenSession", request));
    return client;
  }

  async logIn(password: string, mechanism = "PLAIN") {
    this.socket.write(Buffer.concat([saslMessage(SASL.start, mechanism), saslMessage(SASL.ok, `\0ann\0${password}`)]));
    const [status, message] = [await BYTE.read(this.inbox), await STRING.read(this.inbox)];
    if (status !== SASL.complete) throw new Error(message);
    this.isFramed = true;
    this.inbox.useFrames();
  }

  encode(name: string, request: object, codec = CALLS[name][0]) {
    const body = { request: { session: this.session, ...request } };
    const header = { kind: MESSAGE_KINDS.call, name, sequence: 7 };
    return encodeMessage(header, struct({ request: [1, codec] }), body, this.isFramed);
  }

  call(name: string, request = {}, codec = CALLS[name][0]) {
    this.socket.write(this.encode(name, request, codec));
    return this.reply();
  }

  async reply(): Promise<any> {
    const { kind, name } = await readHeader(this.inbox);
    if (kind === MESSAGE_KINDS.exception) throw new Error((await ApplicationException.read(this.inbox)).message);
    const { response }: any = await struct({ response: [0, CALLS[name][1]] }).read(this.inbox);
    if (response.status.code === 0) return response;
    throw Object.assign(new Error(response.status.errorMessage), response.status);
  }

  async start(statement: string, request = {}) {
    return (await this.call("ExecuteStatement", { statement, isAsync: true, ...request })).operation;
  }

  /** The operation's status once it is no longer running. */
  async outcome(operation) {
    for (;;) {
      const status = await this.call("GetOperationStatus", { operation });
      if (status.state !== STATES.running) return status;
    }
  }

  async page(operation, maxRows = 1000, orientation = 0): Promise<any[][]> {
    const { results } = await this.call("FetchResults", { operation, orientation, maxRows });
    const columns = results.columns.map((column) => Object.values(column)[0]);
    return columns[0].values.map((_, row) =>
      columns.map(({ values, nulls }) => ((nulls[row >> 3] >> (row & 7)) & 1 ? null : values[row])),
    );
  }

  /** All of an operation's rows. It is then closed. */
  async rows(operation) {
    const rows: any[][] = [];
    try {
      for (let page = await this.page(operation); page.length > 0; page = await this.page(operation))
        rows.push(...page);
      return rows;
    } finally {
      await this.call("CloseOperation", { operation });
    }
  }

  async sql(statement: string, request = {}) {
    return this.rows(await this.start(statement, request));
  }

  async browse(name: string, request = {}) {
    return this.rows((await this.call(name, request)).operation);
  }
}
