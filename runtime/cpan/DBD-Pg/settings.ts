// Where and how to connect, from the data source, a service file and the environment, as libpq has it.
import * as host from "../../host/index.ts";
import { words } from "../../native/constant-lists.ts";
import { environmentVariable } from "../../os/environment.ts";
import { readWholeFile } from "../../os/read-file.ts";

export type Settings = Record<string, string | undefined>;

/** Its message is libpq's. */
export class ConnectError extends Error {}

/** The variable for each is its name in capitals after `PG`, unless another follows the `=`. */
const FROM_ENVIRONMENT = words(`host hostaddr port dbname=DATABASE user password passfile service
  options application_name=APPNAME client_encoding=CLIENTENCODING connect_timeout sslmode sslcert
  sslkey sslrootcert channel_binding=CHANNELBINDING gssencmode sslcrl requirepeer
  target_session_attrs=TARGETSESSIONATTRS`).map((entry) => entry.split("="));

const OTHERS = words(`fallback_application_name sslpassword sslcompression sslsni keepalives
  keepalives_idle keepalives_interval keepalives_count tcp_user_timeout tty`);

/** The settings that promise something which is not done here, with the values that promise nothing. */
const HARMLESS: Record<string, RegExp> = {
  channel_binding: /^(?:disable|prefer)$/,
  gssencmode: /^(?:disable|prefer)$/,
  target_session_attrs: /^any$/,
  sslcrl: /^$/,
  requirepeer: /^$/,
};

function fromUri(uri: string): Settings {
  const decoded = (text?: string): string | undefined =>
    text?.replace(/%([\da-f]{2})/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
  const parts =
    /^\w+:\/\/(?:([^:@/]*)(?::([^@/]*))?@)?(\[.*?\]|[^:/?]*)(?::(\d*))?(?:\/([^?]*))?(?:\?(.*))?$/.exec(
      uri,
    );
  if (parts === null)
    throw new ConnectError(`invalid URI propagated to internal parser routine: "${uri}"`);
  const [user, password, address, port, dbname] = parts.slice(1).map(decoded);
  const query = parts[6]?.split("&").map((pair) => pair.split("=").map(decoded)) ?? [];
  return {
    user,
    password,
    host: address?.replace(/^\[|\]$/g, ""),
    port,
    dbname,
    ...Object.fromEntries(query),
  };
}

/** `name=value` pairs between spaces or semicolons. A value may be in single quotes. */
function fromPairs(text: string): Settings {
  const settings: Settings = {};
  const pair = /([^\s;=]+)\s*(=?)[ \t]*(?:'((?:\\.|[^'\\])*)'|((?:\\.|[^\s;\\])*))/gs;
  for (const [, name, equals, quoted, bare] of text.matchAll(pair)) {
    if (equals === "")
      throw new ConnectError(`missing "=" after "${name}" in connection info string`);
    if (bare?.startsWith("'"))
      throw new ConnectError("unterminated quoted string in connection info string");
    settings[name] = (quoted ?? bare).replace(/\\(.)/gs, "$1");
  }
  return settings;
}

export function homeFile(name: string): string {
  return `${environmentVariable("HOME") ?? ""}/${name}`;
}

function linesOf(path: string): string[] {
  return (readWholeFile(path) ?? "").replace(/^\xef\xbb\xbf/, "").split(/\r?\n/);
}

function fromService(name: string): Settings {
  const own = environmentVariable("PGSERVICEFILE") ?? homeFile(".pg_service.conf");
  const shared = `${environmentVariable("PGSYSCONFDIR") ?? "/etc/postgresql-common"}/pg_service.conf`;
  const lines = [own, shared].flatMap(linesOf).map((line) => line.trim());
  const start = lines.indexOf(`[${name}]`);
  if (start < 0) throw new ConnectError(`definition of service "${name}" not found`);
  const end = lines.findIndex((line, index) => index > start && line.startsWith("["));
  const pairs = lines
    .slice(start, end < 0 ? undefined : end)
    .map((line) => /^(\w+)=(.*)/.exec(line));
  return Object.fromEntries(pairs.flatMap((pair) => (pair === null ? [] : [pair.slice(1)])));
}

/** Each fills in what those before it leave empty. */
function merged(...sources: Settings[]): Settings {
  const pairs = sources.reverse().flatMap((source) => Object.entries(source));
  return Object.fromEntries(pairs.filter(([, value]) => value));
}

function systemUser(): string {
  try {
    return host.nodeModule<typeof import("node:os")>("os")!.userInfo().username;
  } catch {
    return environmentVariable("USER") ?? "";
  }
}

export function settingsFor(source: string, user: string, password: string): Settings {
  const given = merged(
    { user, password },
    /^postgres(?:ql)?:\/\//.test(source) ? fromUri(source) : fromPairs(source),
  );
  const environment = Object.fromEntries(
    FROM_ENVIRONMENT.map(([name, variable = name]) => [
      name,
      environmentVariable(`PG${variable.toUpperCase()}`),
    ]),
  );
  const service = given.service ?? environment.service;
  const settings = merged(given, service ? fromService(service) : {}, environment);
  for (const [name, value] of Object.entries(settings)) {
    if (!Object.hasOwn(environment, name) && !OTHERS.includes(name))
      throw new ConnectError(`invalid connection option "${name}"`);
    if (HARMLESS[name]?.test(value!) === false)
      throw new ConnectError(`connection option "${name}=${value}" is not supported by pl2js`);
  }
  settings.user ??= systemUser();
  settings.dbname ??= settings.user;
  return settings;
}

/** From `~/.pgpass`, which must be private. */
export function storedPassword(
  settings: Settings,
  address: string,
  port: string,
): string | undefined {
  const path = settings.passfile ?? homeFile(".pgpass");
  const status = host.stat(path);
  if (typeof status === "number" || (!host.isWindows && status.mode & 0o077)) return undefined;
  const wanted = [
    address.startsWith("/") ? "localhost" : address,
    port,
    settings.dbname,
    settings.user,
  ];
  const entries = linesOf(path).map((line) =>
    [...`${line}:`.matchAll(/((?:\\.|[^:\\])*):/g)].map(([, field]) =>
      field.replace(/\\(.)/g, "$1"),
    ),
  );
  return entries.find((fields) =>
    wanted.every((value, at) => [value, "*"].includes(fields[at])),
  )?.[4];
}
