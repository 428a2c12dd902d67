import type { Socket } from "node:net";
import { FiresteelError } from "../../core/errors.js";
import { describeFailure } from "./failures.js";
import { Inbox, malformed } from "./inbox.js";
import { ApplicationException, CALLS, type CallName, EXCEPTIONS, REQUIRED, STATUS } from "./protocol.js";
import { readPlainLogin, SASL, saslMessage } from "./sasl.js";
import type { Service } from "./service.js";
import { type Codec, encodeMessage, type Header, MESSAGE_KINDS, readHeader, struct } from "./thrift.js";

export interface Limits {
  readonly maxMessageBytes: number;
  readonly idleSeconds: number;
  readonly loginSeconds: number;
}

/** What a peer may send in one message before it has logged in. */
const MAX_LOGIN_BYTES = 64 * 1024;

/** One client's socket. Its calls are answered one at a time, and a message that cannot be read ends it. */
export class Connection {
  private readonly inbox = new Inbox();
  private isFramed = false;
  private isLoggedIn = false;
  private isRefused = false;
  private timer: NodeJS.Timeout;

  /** `admit` rejects if the client may not come in. */
  constructor(
    private readonly socket: Socket,
    private readonly service: Service,
    private readonly limits: Limits,
    private readonly admit: (password: string | undefined) => Promise<void>,
  ) {
    this.timer = this.closeAfter(limits.loginSeconds);
    // The socket is read even during a call, which is how a client is seen to leave in mid-query.
    socket.on("data", (chunk) => {
      if (this.isRefused) return;
      this.inbox.push(chunk);
      if (this.inbox.unread > 2 * this.messageLimit) socket.destroy();
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      clearTimeout(this.timer);
      this.inbox.end();
      service.close();
    });
  }

  /** Serves the client until it leaves. It never rejects. */
  async serve(): Promise<void> {
    try {
      if ((await this.inbox.peek()) === SASL.start) await this.shakeHands();
      while (!this.socket.destroyed && !this.isRefused) await this.answerCall();
    } catch {
      // Whatever could be said to the client has been.
    }
    // Closing with bytes unread would reset the connection, and the client might never see the reason.
    this.isRefused = true;
    this.service.close();
    this.socket.end();
    this.restartTimer(1);
  }

  private get messageLimit(): number {
    const { maxMessageBytes } = this.limits;
    return this.isLoggedIn ? maxMessageBytes : Math.min(MAX_LOGIN_BYTES, maxMessageBytes);
  }

  private async shakeHands(): Promise<void> {
    try {
      this.inbox.expect(this.messageLimit);
      await this.logIn(await readPlainLogin(this.inbox));
    } catch (error) {
      this.socket.write(saslMessage(SASL.bad, describeFailure(error).errorMessage));
      throw error;
    }
    this.socket.write(saslMessage(SASL.complete));
    this.isFramed = true;
    this.inbox.useFrames();
  }

  private async logIn(password: string | undefined): Promise<void> {
    await this.admit(password);
    this.isLoggedIn = true;
    this.restartTimer(this.limits.idleSeconds);
  }

  private async answerCall(): Promise<void> {
    let header: Header = { kind: MESSAGE_KINDS.call, name: "", sequence: 0 };
    let request: unknown;
    try {
      this.inbox.expect(this.messageLimit);
      header = await readHeader(this.inbox);
      if (header.kind !== MESSAGE_KINDS.call) throw malformed("it is not a call");
      const codec: Codec<unknown> = isCallName(header.name) ? CALLS[header.name][0] : struct({});
      ({ request } = await struct({ request: [1, codec] }).read(this.inbox));
    } catch (error) {
      await this.sendException(header, EXCEPTIONS.protocolError, describeFailure(error).errorMessage);
      throw error;
    }
    const { name } = header;
    if (!isCallName(name))
      return this.sendException(header, EXCEPTIONS.unknownMethod, `This server has no call ${name.slice(0, 100)}.`);
    const response = await this.respond(name, request);
    const result = struct({ response: [0, CALLS[name][1] as Codec<unknown>] });
    await this.send(encodeMessage({ ...header, kind: MESSAGE_KINDS.reply }, result, { response }, this.isFramed));
  }

  private async respond(name: CallName, request: unknown): Promise<object> {
    try {
      if (!this.isLoggedIn) {
        if (name !== "OpenSession") throw new FiresteelError("FIRESTEEL_LOGIN_FAILED", "Open a session first.");
        await this.logIn((request as { password?: string }).password);
      }
      // Time spent on a call is not idle.
      clearTimeout(this.timer);
      return { status: { code: STATUS.success }, ...(await this.service[name](request as never)) };
    } catch (error) {
      this.isRefused = !this.isLoggedIn;
      return { status: { code: STATUS.error, ...describeFailure(error) }, ...REQUIRED[name] };
    } finally {
      if (this.isLoggedIn) this.restartTimer(this.limits.idleSeconds);
    }
  }

  private sendException(header: Header, type: number, message: string): Promise<void> {
    const exception = { ...header, kind: MESSAGE_KINDS.exception };
    return this.send(encodeMessage(exception, ApplicationException, { message, type }, this.isFramed));
  }

  /** Waits for the bytes to leave, so that replies do not pile up for a client that is not reading them. */
  private send(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve) => this.socket.write(bytes, () => resolve()));
  }

  private restartTimer(seconds: number): void {
    clearTimeout(this.timer);
    if (!this.socket.destroyed) this.timer = this.closeAfter(seconds);
  }

  private closeAfter(seconds: number): NodeJS.Timeout {
    return setTimeout(() => this.socket.destroy(), seconds * 1000);
  }
}

function isCallName(name: string): name is CallName {
  return Object.hasOwn(CALLS, name);
}
