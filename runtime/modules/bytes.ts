import {
  fail,
  type Frame,
  globNamed,
  HINT_BYTES,
  integer,
  Scalar,
  str,
  type Value,
} from "../core/index.ts";
import { index, ord, replaceSubstr, rindex, substr } from "../ops/index.ts";
import { defineSubs } from "./define.ts";
import { defineHintPragma } from "../native/hint-pragma.ts";
import { systemBytes } from "../os/errno.ts";

function substrOfBytes(args: Frame): Value {
  const bytes = systemBytes(args.get(0));
  if (args.length < 3) return substr(bytes, args.get(1));
  if (args.length < 4) return substr(bytes, args.get(1), args.get(2));
  const edited = new Scalar(bytes);
  const old = replaceSubstr(edited, args.get(1), args.get(2), systemBytes(args.get(3)));
  args.cell(0).set(edited.get());
  return old;
}

export function install(): void {
  defineHintPragma("bytes", "1.08", HINT_BYTES);
  defineSubs("bytes", {
    AUTOLOAD: () =>
      fail(`Undefined subroutine ${str(globNamed("bytes::AUTOLOAD").scalar.get())} called`),
    length: {
      prototype: "_",
      body(args) {
        const value = args.get(0);
        return value === undefined ? undefined : systemBytes(value).length;
      },
    },
    chr: { prototype: "_", body: (args) => String.fromCharCode(integer(args.get(0)) & 0xff) },
    ord: { prototype: "_", body: (args) => ord(systemBytes(args.get(0))) },
    substr: { prototype: "$$;$$", copiesArguments: false, body: substrOfBytes },
    index: {
      prototype: "$$;$",
      body: (args) => index(systemBytes(args.get(0)), systemBytes(args.get(1)), args.get(2) ?? 0),
    },
    rindex: {
      prototype: "$$;$",
      body: (args) =>
        rindex(systemBytes(args.get(0)), systemBytes(args.get(1)), args.get(2) ?? Infinity),
    },
  });
}
