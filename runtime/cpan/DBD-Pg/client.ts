// Runs on the asynchronous thread: logs in to PostgreSQL with the `pg` package.
import { Client, type ClientConfig, Connection } from "pg";
import { type Opened, pipeOf } from "../DBI/network/pipe.ts";

export interface Facts {
  /** What the server has said of its settings, such as `server_version`. */
  settings: Record<string, string>;
  processId: number;
  secret: number;
}

/** `checksHost` is whether the certificate must be for that host, and not only from a trusted signer. */
export async function open(config: ClientConfig, checksHost: boolean): Promise<Opened<Facts>> {
  const ssl =
    config.ssl && !checksHost
      ? { ...(config.ssl as object), checkServerIdentity: () => undefined }
      : config.ssl;
  // As a function, the password keeps the library from looking for another.
  const password = (): string => {
    if (config.password === "") throw new Error("fe_sendauth: no password supplied");
    return config.password as string;
  };
  const client = new Client({ ...config, ssl, password });
  const { connection } = client;
  const facts: Facts = { settings: {}, processId: 0, secret: 0 };
  client.on("error", () => {});
  connection.on(
    "parameterStatus",
    (message) => (facts.settings[message.parameterName] = message.parameterValue),
  );
  connection.on("backendKeyData", ({ processID, secretKey }) =>
    Object.assign(facts, { processId: processID, secret: secretKey }),
  );
  try {
    await client.connect();
    return { pipe: pipeOf(connection.stream as Parameters<typeof pipeOf>[0]), facts };
  } catch (error) {
    connection.stream.destroy();
    const { message, code, severity } = error as Error & { code?: string; severity?: string };
    return { failure: { message, code, severity } };
  }
}

interface Canceller {
  connect(portOrPath: number | string, host?: string): void;
  cancel(processId: number, secret: number): void;
}

/** Asks the server, on a connection of its own, to stop a query. False if it cannot be reached. */
export function cancel(
  address: [portOrPath: number | string, host?: string],
  facts: Facts,
): Promise<boolean> {
  const connection = new Connection() as Connection & Canceller;
  return new Promise((resolve) => {
    connection.on("connect", () => connection.cancel(facts.processId, facts.secret));
    connection.on("error", () => resolve(false));
    connection.on("end", () => resolve(true));
    (connection as Canceller).connect(...address);
  });
}
