import {
  arrayOf,
  fail,
  type Frame,
  fromChars,
  globNamed,
  hashOf,
  keyOf,
  PerlHash,
  str,
  type Value,
} from "../../core/index.ts";
import { forgetDeletedKeys, legalKeys, restrictHash } from "../../builtins/restricted.ts";
import { loadNative } from "../../program/registry.ts";
import { defineModule, type NativeSub } from "../define.ts";
import { install as installFieldHash } from "./Util/FieldHash.ts";
import { install as installCarp } from "../Carp.ts";
import { registerCategory } from "../warnings/masks.ts";

type Action = (hash: PerlHash, rest: Value[]) => Value | Value[];

function lockKeys(hash: PerlHash, keys: Value[]): PerlHash {
  const names = keys.map(keyOf);
  const stray =
    names.length === 0 ? undefined : hash.keys().find((key) => !names.includes(keyOf(key)));
  if (stray !== undefined) fail(`Hash has key '${str(stray)}' which is not in the new key set`);
  return lockKeysPlus(hash, keys);
}

function lockKeysPlus(hash: PerlHash, keys: Value[]): PerlHash {
  forgetDeletedKeys(hash);
  restrictHash(hash, true);
  for (const key of keys) legalKeys(hash)?.add(keyOf(key));
  return hash;
}

function unlockKeys(hash: PerlHash): PerlHash {
  restrictHash(hash, false);
  return hash;
}

function setValueLock(hash: PerlHash, key: Value, isLocked: boolean): PerlHash {
  if (isLocked && legalKeys(hash) === undefined)
    fail("Cannot usefully lock values in an unlocked hash");
  hash.cell(key).extend().readOnly = isLocked;
  return hash;
}

function setHashLock(hash: PerlHash, isLocked: boolean, recurses: boolean): PerlHash {
  if (isLocked) lockKeys(hash, []);
  for (const cell of hash.cells()) {
    const value = cell.get();
    if (recurses && value instanceof PerlHash) setHashLock(value, isLocked, true);
    cell.extend().readOnly = isLocked;
  }
  return isLocked ? hash : unlockKeys(hash);
}

function hiddenKeys(hash: PerlHash): Value[] {
  return [...(legalKeys(hash) ?? [])].map(fromChars).filter((key) => !hash.exists(key));
}

function allKeys(hash: PerlHash, [visible, hidden]: Value[]): PerlHash {
  arrayOf(visible).assign(hash.keys());
  arrayOf(hidden).assign(hiddenKeys(hash));
  return hash;
}

function storeAlias(args: Frame): boolean {
  hashOf(args.get(0)).alias(args.get(1), args.cell(2));
  return true;
}

/** FNV-1a: perl promises only that equal strings hash alike within a process. */
function hashValue(text: string): number {
  return (
    [...text].reduce(
      (hash, character) => Math.imul(hash ^ character.charCodeAt(0), 0x1000193),
      0x811c9dc5,
    ) >>> 0
  );
}

/** Each function's name, the name of its twin that takes a reference, its prototype and its body. */
function lockingFunctions(): [string, string, string, Action][] {
  return [
    ["lock_keys", "lock_ref_keys", "\\%;@", lockKeys],
    ["lock_keys_plus", "lock_ref_keys_plus", "\\%;@", lockKeysPlus],
    ["unlock_keys", "unlock_ref_keys", "\\%", unlockKeys],
    ["lock_value", "lock_ref_value", "\\%$", (hash, [key]) => setValueLock(hash, key, true)],
    ["unlock_value", "unlock_ref_value", "\\%$", (hash, [key]) => setValueLock(hash, key, false)],
    ["lock_hash", "lock_hashref", "\\%", (hash) => setHashLock(hash, true, false)],
    ["unlock_hash", "unlock_hashref", "\\%", (hash) => setHashLock(hash, false, false)],
    ["lock_hash_recurse", "lock_hashref_recurse", "\\%", (hash) => setHashLock(hash, true, true)],
    [
      "unlock_hash_recurse",
      "unlock_hashref_recurse",
      "\\%",
      (hash) => setHashLock(hash, false, true),
    ],
    ["hash_locked", "hashref_locked", "\\%", (hash) => legalKeys(hash) !== undefined],
    ["hash_unlocked", "hashref_unlocked", "\\%", (hash) => legalKeys(hash) === undefined],
    ["legal_keys", "legal_ref_keys", "\\%", (hash) => [...hash.keys(), ...hiddenKeys(hash)]],
    ["hidden_keys", "hidden_ref_keys", "\\%", hiddenKeys],
  ];
}

const BUCKET_FUNCTIONS =
  "bucket_array bucket_info bucket_stats bucket_stats_formatted hash_traversal_mask";

/** Hashes here have no buckets to count, so this is what a table of the same keys would need. */
function nominalBuckets(hash: PerlHash): number {
  return 2 ** Math.ceil(Math.log2(Math.max(hash.size, 8)));
}

export function install(): void {
  registerCategory("Hash::Util");
  loadNative("Carp.pm", installCarp);
  loadNative("Hash/Util/FieldHash.pm", installFieldHash);
  const subs: Record<string, NativeSub> = {
    num_buckets: { prototype: "\\%", body: (args) => nominalBuckets(hashOf(args.get(0))) },
    used_buckets: { prototype: "\\%", body: (args) => hashOf(args.get(0)).size },
    bucket_ratio: {
      prototype: "\\%",
      body(args) {
        const hash = hashOf(args.get(0));
        return hash.size === 0 ? 0 : `${hash.size}/${nominalBuckets(hash)}`;
      },
    },
    all_keys: {
      prototype: "\\%\\@\\@",
      body: (args) => allKeys(hashOf(args.get(0)), args.values(1)),
    },
    hv_store: { prototype: "\\%$$", copiesArguments: false, body: storeAlias },
    hash_seed: { prototype: "", body: () => "\0".repeat(8) },
    hash_value: {
      prototype: "$;$",
      body: (args) => hashValue(str(args.get(1)) + str(args.get(0))),
    },
  };
  for (const [name, twin, prototype, action] of lockingFunctions()) {
    const body = (args: Frame): Value | Value[] => action(hashOf(args.get(0)), args.values(1));
    subs[name] = { prototype, body };
    subs[twin] = body;
  }
  for (const name of BUCKET_FUNCTIONS.split(" "))
    subs[name] = () =>
      fail(`Hash::Util::${name} is not supported by pl2js, whose hashes have no buckets`);
  const borrowed = ["fieldhash", "fieldhashes"];
  const stash = defineModule("Hash::Util", {
    version: "0.28",
    exportOk: [...Object.keys(subs), ...borrowed],
    subs,
  });
  for (const name of borrowed)
    stash.glob(name).setCode(globNamed(`Hash::Util::FieldHash::${name}`).code);
}
