// Attributes of subs and variables: perl's own, and those that a package's handler accepts.
import {
  callCode,
  Code,
  fail,
  findMethod,
  findStash,
  fromChars,
  LIST,
  type Referent,
  retain,
  str,
  type Value,
  mainGlob,
  warnIf,
  warnOfPrototypeChange,
} from "../core/index.ts";
import { frozenSub } from "../language/subs.ts";
import { sharing } from "./sharing.ts";
import { moduleHook } from "../core/module-hook.ts";

/** The word for a referent in the names of handlers, such as MODIFY_SCALAR_ATTRIBUTES. */
function attributeType(referent: Referent): string {
  return /^(ARRAY|HASH|CODE)$/.test(referent.kind()) ? referent.kind() : "SCALAR";
}

export function findAttributeHandler(
  packageName: string,
  action: "MODIFY" | "FETCH",
  referent: Referent,
): Code | undefined {
  const stash = findStash(packageName);
  return stash && findMethod(stash, `${action}_${attributeType(referent)}_ATTRIBUTES`);
}

/** The anonymous sub whose attributes are being applied. */
let beingDeclared: Code | undefined;

/** False if perl gives the attribute no meaning of its own. */
function applyBuiltIn(referent: Referent, attribute: string): boolean {
  if (!(referent instanceof Code)) {
    if (attribute === "-shared") fail("A variable may not be unshared");
    if (attribute === "shared") sharing.share?.(referent);
    return attribute === "shared";
  }
  if (/^prototype\((?!.*\)$)/s.test(attribute))
    fail("Unterminated attribute parameter in attribute list");
  const prototype = /^prototype\((.*)\)$/s.exec(attribute);
  const flag = /^(-?)(lvalue|method|const)$/.exec(attribute);
  if (prototype !== null) {
    warnOfPrototypeChange(referent, prototype[1], referent.fullName);
    referent.prototype = prototype[1];
  } else if (flag?.[2] === "const") {
    const isUseless = flag[1] === "" && !referent.traits.isFrozen && referent !== beingDeclared;
    if (isUseless) warnIf("misc", 'Useless use of attribute "const"');
    referent.traits = { ...referent.traits, isFrozen: flag[1] === "" };
  } else if (flag !== null) {
    setFlag(referent, flag[2] as "lvalue" | "method", flag[1] === "");
  }
  return prototype !== null || flag !== null;
}

function setFlag(code: Code, name: "lvalue" | "method", isSet: boolean): void {
  const changes = (code.traits[name] ?? false) !== isSet;
  code.traits = { ...code.traits, [name]: isSet };
  if (name === "lvalue" && changes && code.isDefined && !code.traits.native)
    warnIf(
      "misc",
      `lvalue attribute ${isSet ? "applied to" : "removed from"} already-defined subroutine`,
    );
}

function warnOfReservedNames(type: string, accepted: readonly string[]): void {
  const names = accepted
    .map((attribute) => attribute.replace(/\(.*/s, ""))
    .filter((name) => /^\p{Ll}+$/u.test(name));
  const plural = names.length === 1 ? "" : "s";
  if (names.length > 0)
    warnIf(
      "reserved",
      `${type} package attribute${plural} may clash with future reserved word${plural}: ${names.join(" : ")}`,
    );
}

/** Handlers count on a call of `attributes::import` above their own, to find the declaration. */
function throughImport(handler: Code): Code {
  return new Code((args) => callCode(handler, args.values(), LIST), "attributes", "import");
}

export function applyAttributes(
  packageName: Value,
  referent: Referent,
  attributes: readonly Value[],
): void {
  const custom = attributes
    .map((attribute) => str(attribute))
    .filter((attribute) => !applyBuiltIn(referent, attribute));
  if (custom.length === 0) return;
  // Perl applies these through the module, which programs then call without loading it.
  if (!mainGlob("INC").hash.exists("attributes.pm")) moduleHook.loadNative("attributes.pm");
  const type = attributeType(referent);
  const handler = findAttributeHandler(str(packageName), "MODIFY", referent);
  const rejected = handler
    ? callCode(throughImport(handler), [packageName, referent, ...custom.map(fromChars)], LIST)
    : custom;
  if (rejected.length === 0) return warnOfReservedNames(type, custom);
  fail(
    `Invalid ${type} attribute${rejected.length === 1 ? "" : "s"}: ${rejected.map((name) => str(name)).join(" : ")}`,
  );
}

/** A `sub :Name {...}`. Its handler is called once, and what that does holds for each closure. */
export class AttributedSub {
  private readonly packageName: Value;
  private readonly attributes: readonly Value[];
  private declared: Code | undefined = undefined;

  constructor(packageName: Value, attributes: readonly Value[]) {
    this.packageName = packageName;
    this.attributes = attributes;
  }

  of(code: Code, isClosure: boolean): Code {
    const { prototype, traits } = this.declared ?? this.declare(code, isClosure);
    code.prototype = prototype;
    code.traits = traits;
    return traits.isFrozen ? frozenSub(code) : code;
  }

  private declare(code: Code, isClosure: boolean): Code {
    // The handler of a closure gets the sub as it was compiled, which has no variables yet.
    const refuse = (): never => fail("Closure prototype called");
    const declared = isClosure ? new Code(refuse, code.packageName, code.name) : code;
    declared.prototype = code.prototype;
    declared.traits = code.traits;
    retain((beingDeclared = declared));
    applyAttributes(this.packageName, declared, this.attributes);
    beingDeclared = undefined;
    return (this.declared = declared);
  }
}

export function attributedSub(packageName: Value, attributes: readonly Value[]): AttributedSub {
  return new AttributedSub(packageName, attributes);
}
