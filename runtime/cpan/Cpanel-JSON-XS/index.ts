// Cpanel::JSON::XS, a fork of JSON::XS, on the engine of that port.
import { withUsage } from "../../builtins/usage.ts";
import {
  constantSub,
  fail,
  type Frame,
  globNamed,
  num,
  type PerlString,
  type Scalar,
  ScalarRef,
  stashNamed,
  truthy,
  type Value,
  warnText,
  wholeFloats,
} from "../../core/index.ts";
import { defineSubs, type NativeSub } from "../../core/native-subs.ts";
import { argumentSlot } from "../../native/containers.ts";
import { argumentOr, JsonClass, setter } from "../JSON-XS/methods.ts";
import { CPANEL_SWITCHES, type Settings } from "../JSON-XS/settings.ts";
import { CAN_BE_NULL, loaded, TYPE_CLASS, TYPES } from "./classes.ts";
import { decoderFor, unmarkedDecoderFor } from "./decoder.ts";
import { CpanelEncoder } from "./encoder.ts";
import { TypedEncoder } from "./typed-encoder.ts";

export { port } from "./port.ts";

const CLASS = "Cpanel::JSON::XS";

/** The value is the argument at `first`, and its type the next. */
function encode(settings: Settings, args: Frame, first: number): PerlString {
  const type = args.get(first + 1);
  const isTyped = type !== undefined || settings.require_types || settings.type_all_string;
  const encoder = isTyped ? new TypedEncoder(settings, type) : new CpanelEncoder(settings);
  return encoder.encode(argumentSlot(args, first));
}

function typesVariable(args: Frame): Scalar | undefined {
  return args.length > 2 ? args.cell(2) : undefined;
}

function defineTypeConstants(): void {
  const constants: Record<string, Value> = { NULL: CAN_BE_NULL, CAN_BE_NULL };
  for (const [name, type] of Object.entries(TYPES)) {
    constants[name] = type;
    constants[`${name}_OR_NULL`] = type | CAN_BE_NULL;
  }
  for (const name of ["ArrayOf", "HashOf", "AnyOf"])
    constants[`${name.toUpperCase()}_CLASS`] = `${TYPE_CLASS}::${name}`;
  for (const [suffix, value] of Object.entries(constants)) {
    const name = `JSON_TYPE_${suffix}`;
    stashNamed(TYPE_CLASS)
      .glob(name)
      .setCode(constantSub(value, TYPE_CLASS, name));
  }
}

function defineSettings(json: JsonClass): void {
  for (const name of CPANEL_SWITCHES) json.defineSwitch(name);
  json.defineSwitch("relaxed", ["relaxed", "allow_barekey", "allow_singlequote", "allow_dupkeys"]);
  json.define({
    "dupkeys_as_arrayref(self, enable= 1)": setter((settings, args) => {
      settings.dupkeys_as_arrayref = argumentOr(args, 1) !== 0;
      settings.allow_dupkeys ||= settings.dupkeys_as_arrayref;
    }),
    "indent_length(self, val= INDENT_STEP)": setter((settings, args) => {
      const length = argumentOr(args, 3);
      if (length >= 0 && length <= 15) settings.indent_length = length;
      else warnText("The acceptable range of indent_length() is 0 to 15.");
    }),
    "get_indent_length(self)": (settings) => settings.indent_length,
    "stringify_infnan(self, infnan_mode= 1)": setter((settings, args) => {
      const mode = argumentOr(args, 1);
      if (mode < 0 || mode > 3) fail(`invalid stringify_infnan mode ${mode}. Must be 0, 1, 2 or 3`);
      settings.stringify_infnan = mode;
    }),
    "get_stringify_infnan(self)": (settings) => settings.stringify_infnan,
    // The real module never calls the sub either.
    "sort_by(self, cb= &PL_sv_yes)": setter((settings, args) => {
      settings.canonical ||= args.length < 2 || args.get(1) !== undefined;
    }),
  });
}

function functions(json: JsonClass, utf8: boolean): [encode: NativeSub, decode: NativeSub] {
  const strict = json.newSettings({ utf8 });
  const lenient = json.newSettings({ utf8, allow_nonref: true });
  const decode = (args: Frame): Value =>
    decoderFor(args.get(0), truthy(args.get(1)) ? lenient : strict, typesVariable(args)).decode(
      false,
    );
  return [
    {
      prototype: "$;$",
      copiesArguments: false,
      body: withUsage("scalar, typesv= &PL_sv_undef", (args) => encode(strict, args, 0)),
    },
    {
      prototype: "$;$$",
      copiesArguments: false,
      body: withUsage("jsonstr, allow_nonref= NULL, typesv= NULL", decode),
    },
  ];
}

export function boot(): void {
  loaded.version = num(globNamed(`${CLASS}::VERSION`).scalar.get());
  for (const name of ["true", "false"] as const) {
    const { scalar } = globNamed(`${CLASS}::${name}`);
    const boolean = (loaded[name] = scalar.get());
    scalar.extend().readOnly = true;
    if (boolean instanceof ScalarRef) boolean.cell.extend().readOnly = true;
  }
  wholeFloats.areMarked = true;
  defineTypeConstants();
  const json = new JsonClass({
    className: CLASS,
    defaults: {},
    endsScalars: false,
    decoderFor: unmarkedDecoderFor,
  });
  defineSettings(json);
  json.define({
    "encode(self, scalar, typesv= &PL_sv_undef)": (settings, args) => encode(settings, args, 1),
    "decode(self, jsonstr, typesv= NULL)": (settings, args) =>
      decoderFor(args.get(1), settings, typesVariable(args)).decode(false),
    "decode_prefix(self, jsonstr, typesv= NULL)": (settings, args) => {
      const decoder = decoderFor(args.get(1), settings, typesVariable(args));
      return [decoder.decode(true), decoder.offset];
    },
  });
  const [encode_json, decode_json] = functions(json, true);
  const [_to_json, _from_json] = functions(json, false);
  defineSubs(CLASS, { encode_json, decode_json, _to_json, _from_json });
}
