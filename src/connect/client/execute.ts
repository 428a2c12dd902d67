import { randomUUID } from "node:crypto";
import { FiresteelError } from "../../core/errors.js";
import type { Message } from "../protocol/messages.js";
import type { Client, Response } from "./client.js";

/** The server is told that it can forget what has been read, each time that there is this much more. */
const RELEASE_BYTES = 2 ** 22;

const hasCode = (error: unknown, code: string): boolean =>
  error instanceof FiresteelError && error.code === `INVALID_HANDLE.${code}`;

/**
 * Runs a plan once, and gives each of its responses once.
 *
 * After a cut the client asks for what follows the last response that it has. The plan is sent again only if the same
 * session on the server says that it has never heard of the operation, and then under the same id, which the server
 * takes only once. So no write is repeated.
 */
export async function* execute(
  client: Client,
  plan: Message<"Plan">,
  signal?: AbortSignal,
): AsyncGenerator<Response<"ExecutePlan">> {
  signal?.throwIfAborted();
  const operation = { operation_id: randomUUID() };
  const start = { ...operation, plan, request_options: [{ reattach_options: { reattachable: true } }] };
  const backoff = client.backoff(signal);
  const interrupt = (): Promise<void> => client.tell("Interrupt", { ...operation, interrupt_type: "operation_id" });
  let [isSent, isComplete, unreleased] = [false, false, 0];
  let last: string | undefined;
  try {
    while (!isComplete) {
      const responses = isSent
        ? client.stream("ReattachExecute", [{ ...operation, last_response_id: last }], signal)
        : client.stream("ExecutePlan", [start], signal);
      isSent = true;
      try {
        // The server ends a long stream now and then, and expects to be asked for the rest.
        for await (const response of responses) {
          backoff.reset();
          last = response.response_id;
          isComplete = response.result_complete !== undefined;
          unreleased += response.arrow_batch?.data?.length ?? 0;
          if (unreleased >= RELEASE_BYTES) {
            unreleased = 0;
            void client.tell("ReleaseExecute", { ...operation, release_until: { response_id: last } });
          }
          yield response;
        }
      } catch (error) {
        if (isComplete) return;
        if (last === undefined && hasCode(error, "OPERATION_NOT_FOUND")) isSent = false;
        else if (!hasCode(error, "OPERATION_ALREADY_EXISTS")) await backoff.after(error);
      }
    }
  } finally {
    const release = (): Promise<void> => client.tell("ReleaseExecute", { ...operation, release_all: {} });
    void (signal?.aborted && !isComplete ? interrupt().then(release) : release());
  }
}
