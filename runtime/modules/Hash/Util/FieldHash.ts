// Hashes that take a reference's address as the key, and may drop the entry when its referent goes.
import {
  enterNested,
  fail,
  type Frame,
  freeTemporaries,
  hashOf,
  IMMORTAL,
  integer,
  keep,
  leave,
  PerlHash,
  Referent,
  type Scalar,
  str,
  type Value,
} from "../../../core/index.ts";
import { TiedHash } from "../../../tie/hash.ts";
import { defineModule, type NativeSub } from "../../define.ts";

/** The live objects that have been registered, by address, with the hashes to clean of each. */
const registered = /* @__PURE__ */ new Map<string, { object: Referent; hashes: Set<PerlHash> }>();

/** The same addresses, as the keys of the hash that `_ob_reg` gives. */
let registry: PerlHash | undefined;

function registryHash(): PerlHash {
  return (registry ??= new PerlHash().addPairs([...registered.keys()].flatMap((key) => [key, 1])));
}

function id(value: Value): Value {
  return value instanceof Referent ? value.address() : value;
}

function register(object: Referent, hashes: readonly PerlHash[]): Referent {
  const key = str(id(object));
  if (!registered.has(key)) {
    registered.set(key, { object, hashes: new Set() });
    registry?.set(key, 1);
    (object.identify().onFree ??= []).push(() => {
      const holders = registered.get(key)!.hashes;
      registered.delete(key);
      registry?.delete(key);
      const scope = enterNested();
      // A hash that has itself been freed has already let go of its values.
      for (const hash of holders) if (hash.owners < IMMORTAL / 2) hash.delete(key);
      freeTemporaries();
      leave(scope);
    });
  }
  for (const hash of hashes) registered.get(key)!.hashes.add(hash);
  return object;
}

class IdHash extends PerlHash {
  /** The key under which to store. */
  admitKey(key: Value): Value {
    return id(key);
  }

  override get(key: Value): Value {
    return super.get(id(key));
  }

  override set<T extends Value>(key: Value, value: T): T {
    return super.set(this.admitKey(key), value);
  }

  override cell(key: Value): Scalar {
    return super.cell(this.admitKey(key));
  }

  override argument(key: Value): Scalar {
    return super.argument(id(key));
  }

  override alias(key: Value, cell: Scalar): void {
    super.alias(this.admitKey(key), cell);
  }

  override exists(key: Value): boolean {
    return super.exists(id(key));
  }

  override delete(key: Value): Value {
    return super.delete(id(key));
  }
}

class FieldHash extends IdHash {
  override admitKey(key: Value): Value {
    const object = key instanceof Referent ? key : registered.get(str(key))?.object;
    return object === undefined ? key : id(register(object, [this]));
  }
}

function convert(hash: PerlHash, kind: typeof IdHash): PerlHash {
  // A tie, made earlier or later, takes the place of the class.
  (hash as TiedHash).translateKey = (key, isStored) =>
    isStored ? kind.prototype.admitKey.call(hash, key) : id(key);
  return hash instanceof TiedHash ? hash : Object.setPrototypeOf(hash, kind.prototype);
}

function converter(kind: typeof IdHash): (args: Frame) => Value[] {
  return (args) => args.values().map((hash) => convert(hashOf(hash), kind));
}

/** Mode 1 makes an id hash, 2 a field hash, and 0 does nothing. */
function setMode(args: Frame): number {
  const hash = args.get(0);
  if (!(hash instanceof PerlHash)) return 0;
  const mode = integer(args.get(1));
  if (mode !== 0) convert(hash, mode === 1 ? IdHash : FieldHash);
  return mode;
}

export function install(): void {
  const subs: Record<string, NativeSub> = {
    fieldhash: { prototype: "\\%", body: converter(FieldHash) },
    fieldhashes: converter(FieldHash),
    idhash: { prototype: "\\%", body: converter(IdHash) },
    idhashes: converter(IdHash),
    id: { prototype: "$", body: (args) => id(args.get(0)) },
    id_2obj: { prototype: "$", body: (args) => keep(registered.get(str(args.get(0)))?.object) },
    register: {
      prototype: "$@",
      body(args) {
        const object = args.get(0);
        return object instanceof Referent
          ? register(object, args.values(1).map(hashOf))
          : fail("Attempt to register a non-ref");
      },
    },
  };
  const names = Object.keys(subs);
  defineModule("Hash::Util::FieldHash", {
    version: "1.26",
    exportOk: names,
    exportTags: { all: names },
    subs: {
      ...subs,
      _fieldhash: { prototype: "$$", body: setMode },
      _ob_reg: () => keep(registryHash()),
    },
  });
}
