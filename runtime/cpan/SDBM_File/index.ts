// The C part of SDBM_File.
import {
  callRef,
  enter,
  fail,
  type Frame,
  integer,
  keep,
  leave,
  localScalar,
  release,
  retain,
  str,
  topicGlob,
  type Value,
  VOID,
} from "../../core/index.ts";
import { defineFunctions } from "../../builtins/usage.ts";
import { EPERM } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import { O_RDWR, O_WRONLY } from "../../host/types.ts";
import { defineModule } from "../../modules/define.ts";
import { octetsOf } from "../../native/octets.ts";
import { type Method, OpaqueObjects } from "../../native/opaque-objects.ts";
import { osState, setErrno, succeeded, systemBytes } from "../../os/errno.ts";
import { Database, DatabaseError, LONGEST_PAIR } from "./database.ts";
import { unsupported } from "../../os/unsupported.ts";

export { port } from "./port.ts";

const PACKAGE = "SDBM_File";
const FILTERS = ["fetch_key", "store_key", "fetch_value", "store_value"] as const;
type Filter = (typeof FILTERS)[number];

interface Tie {
  readonly database: Database;
  readonly filters: Partial<Record<Filter, Value>>;
  isFiltering: boolean;
  hasFailed: boolean;
}

const ties = /* @__PURE__ */ new OpaqueObjects<Tie>();

function open(args: Frame): Value {
  const [className, name, given, mode, pagesName] = args.values();
  const paths =
    pagesName === undefined
      ? [".pag", ".dir"].map((end) => systemBytes(name) + end)
      : [pagesName, name].map((path) => systemBytes(path));
  // Writing a page starts with reading it.
  const flags = integer(given) & O_WRONLY ? (integer(given) & ~O_WRONLY) | O_RDWR : integer(given);
  const pages = host.openFile(paths[0], flags, integer(mode));
  if (!succeeded(pages)) return undefined;
  const directory = host.openFile(paths[1], flags, integer(mode));
  if (!succeeded(directory)) return void pages.close();
  const database = new Database(directory, pages);
  // On many systems perl's `dbmopen` makes these, under the same names.
  if (database.isOfGdbm()) {
    database.close();
    unsupported(`${paths[0]}, a file in GDBM's format,`);
  }
  return ties.create(className, {
    database,
    filters: {},
    isFiltering: false,
    hasFailed: false,
  });
}

/** Runs one of the program's filters, which changes `$_`. */
function filtered(tie: Tie, which: Filter, value: Value): Value {
  if (tie.filters[which] === undefined) return value;
  if (tie.isFiltering) fail(`recursion detected in filter_${which}`);
  const scope = enter();
  const topic = localScalar(topicGlob());
  topic.set(value);
  tie.isFiltering = true;
  try {
    callRef(tie.filters[which], [], VOID);
  } finally {
    tie.isFiltering = false;
  }
  const result = keep(topic.get());
  leave(scope);
  return result;
}

function keyIn(tie: Tie, args: Frame): string {
  return octetsOf(filtered(tie, "store_key", args.get(1)));
}

/** Undefined, with `$!` set, if the files fail or are damaged. */
function attempt<T>(tie: Tie, action: (database: Database) => T): T | undefined {
  try {
    return action(tie.database);
  } catch (error) {
    if (!(error instanceof DatabaseError)) throw error;
    tie.hasFailed = true;
    return setErrno(error.errno);
  }
}

function store(tie: Tie, args: Frame): Value {
  const [key, value] = [
    keyIn(tie, args),
    octetsOf(filtered(tie, "store_value", args.get(2)) ?? ""),
  ];
  if (attempt(tie, (database) => (database.set(key, value), true))) return 0;
  if (osState.errno === EPERM) fail("No write permission to sdbm file");
  return fail(`sdbm store returned -1, errno ${osState.errno}, key "${str(key)}"`);
}

function walking(step: "firstKey" | "nextKey"): Method<Tie> {
  return (tie) => {
    const key = attempt(tie, (database) => database[step]());
    return key === undefined ? key : filtered(tie, "fetch_key", key);
  };
}

function filterSetter(which: Filter): Method<Tie> {
  return ({ filters }, args) => {
    const old = keep(filters[which]);
    retain((filters[which] = args.get(1)));
    release(old);
    return old;
  };
}

export function boot(): void {
  defineModule(PACKAGE, { constants: { PAGFEXT: ".pag", DIRFEXT: ".dir", PAIRMAX: LONGEST_PAIR } });
  defineFunctions(PACKAGE, { "TIEHASH(dbtype, filename, flags, mode, pagname=NULL)": open });
  ties.defineMethods(PACKAGE, {
    "FETCH(db, key)"(tie, args) {
      const key = keyIn(tie, args);
      const value = attempt(tie, (database) => database.get(key));
      return value === undefined ? value : filtered(tie, "fetch_value", value);
    },
    "STORE(db, key, value, flags=DBM_REPLACE)": store,
    "DELETE(db, key)"(tie, args) {
      const key = keyIn(tie, args);
      return attempt(tie, (database) => database.delete(key)) ? 0 : -1;
    },
    "EXISTS(db, key)"(tie, args) {
      const key = keyIn(tie, args);
      return attempt(tie, (database) => Number(database.get(key) !== undefined)) ?? -1;
    },
    "FIRSTKEY(db)": walking("firstKey"),
    "NEXTKEY(db, key)": walking("nextKey"),
    "error(db)": (tie) => (tie.hasFailed ? 2 : 0),
    "sdbm_clearerr(db)": (tie) => Number((tie.hasFailed = false)),
    "DESTROY(db)"({ database, filters }) {
      database.close();
      Object.values(filters).forEach(release);
    },
    ...Object.fromEntries(
      FILTERS.map((which) => [`filter_${which}(db, code)`, filterSetter(which)]),
    ),
  });
}
