// The objects of JSON::XS and Cpanel::JSON::XS, and the methods that the two have in common.
import { splitSignature, withUsage } from "../../builtins/usage.ts";
import {
  bless,
  fail,
  failReadOnly,
  type Frame,
  integer,
  LIST,
  magicCell,
  PerlHash,
  release,
  type Returned,
  SCALAR,
  ScalarRef,
  str,
  type Value,
  VOID,
  type Want,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import type { Decoder } from "./decoder.ts";
import { IncrementalParser } from "./incremental.ts";
import { Settings, SHARED_SWITCHES, type Switch } from "./settings.ts";

export type Method = (settings: Settings, args: Frame, want: Want) => Returned;

export interface Dialect {
  readonly className: string;
  readonly defaults: Partial<Settings>;
  /** Whether `incr_parse` knows where a number or a word ends. */
  readonly endsScalars: boolean;
  decoderFor(input: Value, settings: Settings): Decoder;
}

export function heldBy(settings: Settings): PerlHash {
  return (settings.held ??= new PerlHash());
}

/** A method that changes a setting, and gives the object back. */
export function setter(change: (settings: Settings, args: Frame) => void): Method {
  return (settings, args) => {
    change(settings, args);
    return args.get(0);
  };
}

/** The number that a method was given, if any. */
export function argumentOr(args: Frame, fallback: number): number {
  return args.length > 1 ? integer(args.get(1), "subroutine entry") : fallback;
}

export class JsonClass {
  private readonly dialect: Dialect;
  private readonly objects = new WeakMap<ScalarRef, Settings>();
  private readonly parsers = new WeakMap<Settings, IncrementalParser>();

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    defineSubs(dialect.className, {
      new: withUsage("klass", (args) => this.create(args.get(0))),
      CLONE: () => [],
      DESTROY: (args) => release(this.objects.get(args.get(0) as ScalarRef)?.held),
    });
    for (const name of SHARED_SWITCHES) this.defineSwitch(name);
    this.defineSwitch("pretty", ["indent", "space_before", "space_after"]);
    this.defineLimitsAndFilters();
    this.defineIncremental();
  }

  newSettings(changes?: Partial<Settings>): Settings {
    return Object.assign(new Settings(), this.dialect.defaults, changes);
  }

  /** The object's scalar reads as its plain settings, so that a copy by Storable or Clone works. */
  private create(className: Value): Value {
    const settings = this.newSettings();
    const object = magicCell({
      get: () => JSON.stringify({ ...settings, held: undefined }),
      set: failReadOnly,
    }).reference();
    this.objects.set(object, settings);
    return bless(object, str(className));
  }

  private settingsOf(object: Value): Settings {
    if (!(object instanceof ScalarRef)) return this.refuse();
    const known = this.objects.get(object);
    if (known !== undefined) return known;
    const copied = str(object.cell.get());
    if (!/^\{"ascii":\w+(,"\w+":\w+)*\}$/.test(copied)) this.refuse();
    const settings = this.newSettings(JSON.parse(copied));
    this.objects.set(object, settings);
    return settings;
  }

  private refuse(): never {
    return fail(`object is not of type ${this.dialect.className}`);
  }

  /** Each key is a signature, as a usage message gives it. */
  define(methods: Readonly<Record<string, Method>>, lvalue: boolean = false): void {
    for (const [signature, method] of Object.entries(methods)) {
      const [name, parameters] = splitSignature(signature);
      const body = withUsage(parameters, (args, want) =>
        method(this.settingsOf(args.get(0)), args, want),
      );
      const copiesArguments = !parameters.includes("typesv");
      defineSubs(this.dialect.className, { [name]: { body, lvalue, copiesArguments } });
    }
  }

  /** `switches` are all those that the method turns on and off. */
  defineSwitch(name: Switch | "pretty", switches: readonly Switch[] = [name as Switch]): void {
    this.define({
      [`${name}(self, enable= 1)`]: setter((settings, args) => {
        const isOn = argumentOr(args, 1) !== 0;
        for (const each of switches) settings[each] = isOn;
      }),
    });
    if (name !== "pretty") this.define({ [`get_${name}(self)`]: (settings) => settings[name] });
  }

  private defineLimitsAndFilters(): void {
    this.define({
      "max_depth(self, max_depth= 0x80000000UL)": setter((settings, args) => {
        settings.max_depth = argumentOr(args, 0x80000000) >>> 0;
      }),
      "get_max_depth(self)": (settings) => settings.max_depth,
      "max_size(self, max_size= 0)": setter((settings, args) => {
        settings.max_size = argumentOr(args, 0) >>> 0;
      }),
      "get_max_size(self)": (settings) => settings.max_size,
      "filter_json_object(self, cb= &PL_sv_undef)": setter((settings, args) => {
        heldBy(settings).set("filter", args.get(1));
      }),
      "filter_json_single_key_object(self, key, cb= &PL_sv_undef)": setter((settings, args) => {
        heldBy(settings).hashAt("keyFilters").set(args.get(1), args.get(2));
      }),
    });
  }

  private parserOf(settings: Settings): IncrementalParser {
    let parser = this.parsers.get(settings);
    if (parser === undefined)
      this.parsers.set(
        settings,
        (parser = new IncrementalParser(settings, this.dialect.endsScalars)),
      );
    return parser;
  }

  private parseMore(settings: Settings, more: Value, want: Want): Value[] {
    const parser = this.parserOf(settings);
    const values: Value[] = [];
    parser.add(more);
    const most = { [VOID]: 0, [SCALAR]: 1, [LIST]: Infinity }[want];
    while (values.length < most && parser.hasValue())
      values.push(parser.take((input) => this.dialect.decoderFor(input, settings)));
    return values;
  }

  private defineIncremental(): void {
    this.define({
      "incr_parse(self, jsonstr= 0)": (settings, args, want) =>
        this.parseMore(settings, args.get(1), want),
      "incr_skip(self)": (settings) => this.parserOf(settings).skip(),
      "incr_reset(self)": (settings) => this.parserOf(settings).reset(),
    });
    this.define({ "incr_text(self)": (settings) => this.parserOf(settings).text }, true);
  }
}
