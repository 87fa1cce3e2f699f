// JSON::XS. The other files here are an engine that Cpanel::JSON::XS shares.
import { withUsage } from "../../builtins/usage.ts";
import {
  fail,
  findGlob,
  findStash,
  IV_MIN,
  type Slot,
  type Stash,
  type Value,
  WholeFloat,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { Decoder, inputOf, utf8Of } from "./decoder.ts";
import { Encoder, isSimple } from "./encoder.ts";
import { heldBy, JsonClass, setter } from "./methods.ts";
import type { Settings } from "./settings.ts";

export { port } from "./port.ts";

let booleanClass: Stash | undefined;
/** False, and then true. */
let booleans: Value[] = [];

function isBooleanClass(stash: Stash): boolean {
  return stash === booleanClass;
}

class XsEncoder extends Encoder {
  protected isBooleanClass(stash: Stash): boolean {
    return isBooleanClass(stash);
  }

  protected override mixed(value: Value): void {
    if (value instanceof WholeFloat) this.number(Number(value.number));
    else super.mixed(value);
  }
}

class XsDecoder extends Decoder {
  protected boolean(isTrue: boolean): Value {
    const { held } = this.settings;
    return held?.exists(`${isTrue}`) ? held.get(`${isTrue}`) : booleans[Number(isTrue)];
  }

  protected isSimple(value: Value): boolean {
    return isSimple(value, isBooleanClass);
  }

  protected override longInteger(digits: string): Value {
    const integer = super.longInteger(digits);
    return integer === IV_MIN ? digits : integer;
  }

  protected override filter(method: string, callback: Value, argument: Slot): Value[] {
    const results = super.filter(method, callback, argument);
    if (results.length > 1) fail(`${method} callbacks must not return more than one scalar`);
    return results;
  }
}

function decoderFor(input: Value, settings: Settings): Decoder {
  return new XsDecoder(settings, utf8Of(inputOf(input, settings), settings), !settings.utf8);
}

export function boot(): void {
  booleanClass = findStash("Types::Serialiser::Boolean");
  booleans = ["false", "true"].map((name) => findGlob(`Types::Serialiser::${name}`)?.scalar.get());
  const json = new JsonClass({
    className: "JSON::XS",
    defaults: { allow_nonref: true },
    endsScalars: true,
    decoderFor,
  });
  json.define({
    "encode(self, scalar)": (settings, args) => new XsEncoder(settings).encode(args.get(1)),
    "decode(self, jsonstr)": (settings, args) => decoderFor(args.get(1), settings).decode(false),
    "decode_prefix(self, jsonstr)": (settings, args) => {
      const decoder = decoderFor(args.get(1), settings);
      return [decoder.decode(true), decoder.offset];
    },
    "boolean_values(self, v_false= 0, v_true= 0)": setter((settings, args) => {
      ["false", "true"].forEach((name, index) => {
        if (args.length > index + 1) heldBy(settings).set(name, args.get(index + 1));
        else settings.held?.delete(name);
      });
    }),
    "get_boolean_values(self)": ({ held }) =>
      held?.exists("true") ? [held.get("false"), held.get("true")] : [],
  });
  const plain = json.newSettings({ utf8: true });
  defineSubs("JSON::XS", {
    encode_json: {
      prototype: "$",
      body: withUsage("scalar", (args) => new XsEncoder(plain).encode(args.get(0))),
    },
    decode_json: {
      prototype: "$",
      body: withUsage("jsonstr", (args) => decoderFor(args.get(0), plain).decode(false)),
    },
  });
}
