// Connecting, with the options of the data source, the attributes and the option files.
import type { ConnectionOptions } from "mysql2";
import { encodeUtf8, truthy } from "../../core/index.ts";
import { errorNumbers } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { waitFor } from "../../interop/promises.ts";
import { environmentVariable } from "../../os/environment.ts";
import { readWholeFile } from "../../os/read-file.ts";
import type { Opened } from "../DBI/network/pipe.ts";
import { asText, clientFor, Wire } from "../DBI/network/wire.ts";
import type { Facts } from "./client.ts";
import CLIENT from "./client.ts?script";
import { MYSQL } from "./port.ts";
import { ServerError, Session } from "./session.ts";

/** As bytes, by their names in DBD::mysql. */
export type Options = Record<string, string | undefined>;

const DEFAULT_PORT = 3306;
const USUAL_SOCKET = "/run/mysqld/mysqld.sock";
const CLIENT_ERROR = { cannotConnect: 2002, unknownHost: 2005, lost: 2013, tls: 2026 };

/** What the names in an option file are called here. */
const FILE_OPTIONS: Record<string, string> = {
  host: "host",
  port: "port",
  user: "user",
  password: "password",
  database: "database",
  socket: "mysql_socket",
  ssl: "mysql_ssl",
  "ssl-ca": "mysql_ssl_ca_file",
  "ssl-cert": "mysql_ssl_client_cert",
  "ssl-key": "mysql_ssl_client_key",
  "ssl-verify-server-cert": "mysql_ssl_verify_server_cert",
  "default-character-set": "charset",
  "init-command": "mysql_init_command",
};

/** These would connect in a way that was not asked for. */
const UNSUPPORTED = ["mysql_ssl_ca_path", "mysql_embedded_options", "mysql_use_fabric"];

const client = /* @__PURE__ */ clientFor<typeof import("./client.ts")>("DBD::mysql", MYSQL, CLIENT);

function fromOptionFiles({
  mysql_read_default_file: file,
  mysql_read_default_group: group,
}: Options): Options {
  const usual = ["/etc/my.cnf", "/etc/mysql/my.cnf", `${environmentVariable("HOME")}/.my.cnf`];
  const paths = file === undefined && group !== undefined ? usual : [file ?? []].flat();
  const options: Options = {};
  let applies = false;
  for (const line of paths.flatMap((path) => (readWholeFile(path) ?? "").split(/\r?\n/))) {
    const heading = /^(?:\xef\xbb\xbf)?\s*\[(.*)\]/.exec(line)?.[1];
    if (heading !== undefined)
      applies = ["client", "client-server", "client-mariadb", group].includes(heading);
    const [, name = "", , quoted, bare] =
      /^\s*([\w-]+)\s*(?:=\s*(?:(["'])(.*)\2|([^#]*)))?/.exec(line) ?? [];
    const key = name.replaceAll("_", "-");
    if (applies && Object.hasOwn(FILE_OPTIONS, key))
      options[FILE_OPTIONS[key]] = quoted ?? bare?.trim() ?? "1";
  }
  return options;
}

function characterSet({
  mysql_enable_utf8mb4: isFull,
  mysql_enable_utf8: isUtf8,
  charset,
}: Options): string {
  if (truthy(isFull)) return "utf8mb4_general_ci";
  if (isUtf8 !== undefined) return truthy(isUtf8) ? "utf8_general_ci" : "latin1_swedish_ci";
  return charset ?? "utf8mb4_general_ci";
}

function tlsOptions(options: Options): ConnectionOptions["ssl"] {
  const read = (name: string): string | undefined => {
    const path = options[`mysql_ssl_${name}`];
    const contents = path && readWholeFile(path);
    if (path && contents === undefined)
      throw new ServerError(CLIENT_ERROR.tls, `TLS/SSL error: cannot read ${path}`);
    return contents;
  };
  const verifyIdentity = truthy(options.mysql_ssl_verify_server_cert);
  const ca = read("ca_file");
  const rejectUnauthorized = verifyIdentity || ca !== undefined;
  const [cert, key] = ["client_cert", "client_key"].map(read);
  return { ca, cert, key, ciphers: options.mysql_ssl_cipher, rejectUnauthorized, verifyIdentity };
}

function flagsFor(options: Options): string[] {
  const flags: [name: string, isWanted: boolean][] = [
    ["FOUND_ROWS", truthy(options.mysql_client_found_rows ?? true)],
    ["LOCAL_FILES", truthy(options.mysql_local_infile)],
    ["MULTI_STATEMENTS", truthy(options.mysql_multi_statements)],
    // The library's usual extras, which change what the server sends or how it reads SQL.
    ...["SESSION_TRACK", "CLIENT_QUERY_ATTRIBUTES", "IGNORE_SPACE", "ODBC"].map(
      (name): [string, boolean] => [name, false],
    ),
  ];
  return flags.map(([name, isWanted]) => (isWanted ? name : `-${name}`));
}

function errorFor(
  failure: Extract<Opened<Facts>, { failure: unknown }>["failure"],
  config: ConnectionOptions,
): ServerError {
  const { message, code = "", errno = 0, sqlState } = failure;
  if (errno > 0) return new ServerError(errno, encodeUtf8(message), sqlState || undefined);
  if (/^(?:ENOTFOUND|EAI_)/.test(code))
    return new ServerError(CLIENT_ERROR.unknownHost, `Unknown server host '${config.host}' (-2)`);
  const number = errorNumbers().get(code);
  const server = config.socketPath
    ? `local server through socket '${config.socketPath}'`
    : `server on '${config.host}'`;
  if (number !== undefined)
    return new ServerError(CLIENT_ERROR.cannotConnect, `Can't connect to ${server} (${number})`);
  return config.ssl
    ? new ServerError(CLIENT_ERROR.tls, `TLS/SSL error: ${message}`)
    : new ServerError(
        CLIENT_ERROR.lost,
        `Lost connection to server during the handshake: ${message}`,
      );
}

function socketFor({ host: address, mysql_socket: path }: Options): string | undefined {
  if ((address ?? "localhost") !== "localhost" || host.isWindows) return undefined;
  const usual = typeof host.stat("/run/mysqld") === "number" ? "/tmp/mysql.sock" : USUAL_SOCKET;
  return asText(path ?? environmentVariable("MYSQL_UNIX_PORT") ?? usual);
}

/** Throws a `ServerError`. */
export function logIn(given: Options): Session {
  const options = { ...fromOptionFiles(given), ...given };
  const refused = UNSUPPORTED.find((name) => truthy(options[name]));
  if (refused)
    throw new ServerError(CLIENT_ERROR.cannotConnect, `${refused} is not supported by pl2js`);
  const config: ConnectionOptions = {
    host: options.host ?? "localhost",
    port: Number(options.port ?? environmentVariable("MYSQL_TCP_PORT")) || DEFAULT_PORT,
    socketPath: socketFor(options),
    user: asText(options.user ?? environmentVariable("USER") ?? "root"),
    password: asText(options.password ?? environmentVariable("MYSQL_PWD") ?? ""),
    database: options.database && asText(options.database),
    charset: characterSet(options),
    flags: flagsFor(options),
    connectTimeout: Number(options.mysql_connect_timeout ?? 0) * 1000,
    ssl: truthy(options.mysql_ssl) ? tlsOptions(options) : undefined,
  };
  const open = (): Opened<Facts> => waitFor(client().open(config)) as Opened<Facts>;
  let opened = open();
  if (
    "failure" in opened &&
    opened.failure.code === "HANDSHAKE_NO_SSL_SUPPORT" &&
    truthy(options.mysql_ssl_optional)
  ) {
    config.ssl = undefined;
    opened = open();
  }
  if ("failure" in opened) throw errorFor(opened.failure, config);
  const description = config.socketPath ? "Localhost via UNIX socket" : `${config.host} via TCP/IP`;
  const session = new Session(
    new Wire(opened.pipe),
    opened.facts,
    description,
    truthy(options.mysql_local_infile),
  );
  session.wire.timeout = Number(options.mysql_read_timeout) * 1000 || undefined;
  // Either tells the session's status, which says how to escape a string.
  const [first] = options.mysql_init_command
    ? session.query(options.mysql_init_command)
    : session.ping();
  if (!(first instanceof ServerError)) return session;
  session.close();
  throw first;
}
