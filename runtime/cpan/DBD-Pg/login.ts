// Connecting to the first of a data source's servers that answers.
import type { ClientConfig } from "pg";
import { encodeUtf8 } from "../../core/index.ts";
import { errorNumbers } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { waitFor } from "../../interop/promises.ts";
import { errorMessage } from "../../os/error-messages.ts";
import { readWholeFile } from "../../os/read-file.ts";
import type { Opened } from "../DBI/network/pipe.ts";
import { asText, clientFor, Wire } from "../DBI/network/wire.ts";
import type { Facts } from "./client.ts";
import CLIENT from "./client.ts?script";
import { PG } from "./port.ts";
import { Session } from "./session.ts";
import { ConnectError, homeFile, type Settings, storedPassword } from "./settings.ts";

export const DEFAULT_PORT = 5432;
const SOCKET_FOLDER = "/var/run/postgresql";

const client = /* @__PURE__ */ clientFor<typeof import("./client.ts")>("DBD::Pg", PG, CLIENT);

/** For each `sslmode`, whether to encrypt, in the order of the attempts. */
const ATTEMPTS: Record<string, boolean[]> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  "verify-ca": [true],
  "verify-full": [true],
};

type Failure = Extract<Opened<Facts>, { failure: unknown }>["failure"];

/** As in libpq, a certificate is checked whenever there is a root to check it against. */
function tlsOptions(settings: Settings): ClientConfig["ssl"] {
  const read = (name: string, usual: string): string | undefined =>
    readWholeFile(settings[name] ?? homeFile(`.postgresql/${usual}`));
  const trustsSystem = settings.sslrootcert === "system";
  const ca = trustsSystem ? undefined : read("sslrootcert", "root.crt");
  if (ca === undefined && !trustsSystem && settings.sslmode?.startsWith("verify"))
    throw new ConnectError(
      `root certificate file "${settings.sslrootcert ?? homeFile(".postgresql/root.crt")}" does not exist\nEither provide the file or change sslmode to disable server certificate verification.`,
    );
  return {
    ca,
    cert: read("sslcert", "postgresql.crt"),
    key: read("sslkey", "postgresql.key"),
    passphrase: settings.sslpassword,
    rejectUnauthorized: ca !== undefined || trustsSystem,
  };
}

function describe(
  { message, code = "", severity }: Failure,
  address: string,
  port: string,
): string {
  if (/^(?:ENOTFOUND|EAI_)/.test(code))
    return `could not translate host name "${address}" to address: Name or service not known`;
  const isLocal = address.startsWith("/");
  const server = isLocal
    ? `on socket "${address}/.s.PGSQL.${port}"`
    : `at "${address}", port ${port}`;
  const question = isLocal
    ? "Is the server running locally and accepting connections on that socket?"
    : "Is the server running on that host and accepting TCP/IP connections?";
  const errno = errorNumbers().get(code);
  let reason = encodeUtf8(severity === undefined ? message : `${severity}:  ${message}`);
  if (errno !== undefined) reason = `${errorMessage(errno)}\n\t${question}`;
  if (message.includes("does not support SSL"))
    reason = "server does not support SSL, but SSL was required";
  return `connection to server ${server} failed: ${reason}`;
}

function attempt(settings: Settings, address: string, port: string): Session | string {
  const isLocal = address.startsWith("/");
  const { sslmode = settings.sslrootcert === "system" ? "verify-full" : "prefer" } = settings;
  if (!Object.hasOwn(ATTEMPTS, sslmode))
    throw new ConnectError(`invalid sslmode value: "${sslmode}"`);
  if (!/^\d+$/.test(port) || Number(port) > 0xffff)
    throw new ConnectError(`invalid port number: "${port}"`);
  const password = settings.password ?? storedPassword(settings, address, port) ?? "";
  const config: ClientConfig = {
    host: asText(address),
    port: Number(port),
    user: asText(settings.user!),
    password: asText(password),
    database: asText(settings.dbname!),
    options: asText(settings.options ?? " "),
    application_name: settings.application_name ?? settings.fallback_application_name,
    connectionTimeoutMillis: Number(settings.connect_timeout ?? 0) * 1000,
    keepAlive: settings.keepalives !== "0",
  };
  let reason = "";
  for (const encrypts of isLocal ? [false] : ATTEMPTS[sslmode]) {
    const ssl = encrypts && tlsOptions(settings);
    const opened = waitFor(
      client().open({ ...config, ssl }, sslmode === "verify-full"),
    ) as Opened<Facts>;
    if ("pipe" in opened) {
      const cancel = (): boolean =>
        waitFor(
          client().cancel(
            isLocal ? [`${config.host}/.s.PGSQL.${port}`] : [config.port!, config.host],
            opened.facts,
          ),
        ) as boolean;
      const used = { ...settings, host: address, port, password };
      return new Session(new Wire(opened.pipe), opened.facts, used, cancel);
    }
    reason = describe(opened.failure, address, port);
    if (errorNumbers().has(opened.failure.code ?? "") || reason.endsWith("timeout expired")) break;
  }
  return reason;
}

function usualAddress(): string {
  if (host.isWindows) return "localhost";
  return typeof host.stat(SOCKET_FOLDER) === "number" ? "/tmp" : SOCKET_FOLDER;
}

export function logIn(settings: Settings): Session {
  const addresses = (settings.hostaddr ?? settings.host ?? "").split(",");
  const ports = (settings.port ?? "").split(",");
  const reasons: string[] = [];
  for (const [index, address] of addresses.entries()) {
    const port = (ports[index] ?? ports[0]) || String(DEFAULT_PORT);
    const result = attempt(settings, address || usualAddress(), port);
    if (result instanceof Session) return result;
    reasons.push(result);
  }
  throw new ConnectError(reasons.join("\n"));
}
