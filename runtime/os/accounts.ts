// Users and groups, from /etc/passwd and /etc/group, and then from whatever else the system consults.
import {
  encodeUtf8,
  fail,
  integer,
  LIST,
  SCALAR,
  str,
  type Value,
  type Want,
} from "../core/index.ts";
import * as host from "../host/index.ts";
import { environmentVariable } from "./environment.ts";
import { readWholeFile } from "./read-file.ts";

type Database = "passwd" | "group";
const NAME = 0;
const ID = 2;

/** The file is read each time, as it may change, but parsed only when it has. */
const parsed: Partial<Record<Database, { text: string; entries: readonly Value[][] }>> = {};

function entriesOf(database: Database, lookup: string): readonly Value[][] {
  if (host.isWindows)
    fail(`The get${database === "group" ? "gr" : "pw"}${lookup} function is unimplemented`);
  const text = readWholeFile(`/etc/${database}`) ?? "";
  if (parsed[database]?.text !== text)
    parsed[database] = { text, entries: parseEntries(database, text) };
  return parsed[database].entries;
}

function parseEntries(database: Database, text: string): Value[][] {
  const lines = text.split("\n").filter((line) => /^[^#].*:/.test(line));
  return lines.map((line) => {
    const [name, password, id, ...rest] = line.split(":");
    if (database === "group") return [name, password, Number(id), rest[0].replaceAll(",", " ")];
    return [name, password, Number(id), Number(rest[0]), "", "", ...rest.slice(1)];
  });
}

/** All that can be learnt without `getent`, as on macOS, which keeps its users in no file. */
function ownAccount(database: Database): Value[][] {
  try {
    const user = host.nodeModule<typeof import("node:os")>("os")!.userInfo();
    const [name, home, shell] = [user.username, user.homedir, user.shell ?? ""].map(encodeUtf8);
    return database === "group" ? [] : [[name, "*", user.uid, user.gid, "", "", "", home, shell]];
  } catch {
    return [];
  }
}

/** Starting a process is slow, and a listing of files may ask for the same unknown owner of each. */
const answers = /* @__PURE__ */ new Map<string, Value[][]>();

/** The accounts of a directory service, such as LDAP. */
function askSystem(database: Database, key: string): Value[][] {
  const argv = ["getent", "--", database, key];
  const question = argv.join(" ");
  if (!answers.has(question)) {
    const finished = host.runCommand(
      { program: argv[0], argv, environment: host.environment(), files: [] },
      true,
    );
    answers.set(
      question,
      typeof finished === "number" ? ownAccount(database) : parseEntries(database, finished.output),
    );
  }
  return answers.get(question)!;
}

/** In scalar context a search by name gives the id, and any other the name. */
function find(want: Want, database: Database, field: number, key: Value): Value | Value[] {
  const isWanted = (candidate: Value[]): boolean => candidate[field] === key;
  const entry =
    entriesOf(database, field === NAME ? "nam" : `${database === "group" ? "g" : "u"}id`).find(
      isWanted,
    ) ?? askSystem(database, str(key)).find(isWanted);
  return want === LIST ? [...(entry ?? [])] : entry?.[field === NAME ? ID : NAME];
}

const pending: Partial<Record<Database, Value[][]>> = {};

function next(want: Want, database: Database): Value | Value[] {
  const entry = (pending[database] ??= [...entriesOf(database, "ent")]).shift();
  return want === LIST ? [...(entry ?? [])] : entry?.[NAME];
}

export function getpwnam(want: Want, name: Value): Value | Value[] {
  return find(want, "passwd", NAME, str(name, "getpwnam"));
}

export function getpwuid(want: Want, id: Value): Value | Value[] {
  return find(want, "passwd", ID, integer(id, "getpwuid"));
}

export function getgrnam(want: Want, name: Value): Value | Value[] {
  return find(want, "group", NAME, str(name, "getgrnam"));
}

export function getgrgid(want: Want, id: Value): Value | Value[] {
  return find(want, "group", ID, integer(id, "getgrgid"));
}

export function getpwent(want: Want): Value | Value[] {
  return next(want, "passwd");
}

export function getgrent(want: Want): Value | Value[] {
  return next(want, "group");
}

export function setpwent(): boolean {
  return delete pending.passwd;
}

export function setgrent(): boolean {
  return delete pending.group;
}

export { setpwent as endpwent, setgrent as endgrent };

/** Linux records who logged in, as -1 if nobody did. */
export function getlogin(): Value {
  const id = readWholeFile("/proc/self/loginuid");
  if (id === undefined) return environmentVariable(host.isWindows ? "USERNAME" : "LOGNAME");
  return Number(id) === 2 ** 32 - 1 ? undefined : (getpwuid(SCALAR, Number(id)) as Value);
}

/** The home directory of a user, or of this one for "". */
export function homeDirectory(user: string): string | undefined {
  const home = user === "" ? environmentVariable("HOME") : undefined;
  if (host.isWindows) return user === "" ? (home ?? environmentVariable("USERPROFILE")) : undefined;
  const entry = (): Value[] =>
    (user === "" ? getpwuid(LIST, host.credentials().uid) : getpwnam(LIST, user)) as Value[];
  return home ?? (entry()[7] as string | undefined);
}
