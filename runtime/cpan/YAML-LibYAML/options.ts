// The variables of package YAML::XS.
import { fail, globNamed, str, truthy, type Value } from "../../core/index.ts";
import { asDecimal } from "../../program/ports.ts";
import { requireModule } from "../../program/require.ts";
import { STANDARD_TAGS } from "./parser.ts";

export const PERL_TAGS = `${STANDARD_TAGS}perl/`;

export function option(name: string): Value {
  return globNamed(`YAML::XS::${name}`).scalar.get();
}

export function isOn(name: string): boolean {
  return truthy(option(name));
}

/** YAML::XS sets it only after it has loaded its C part. */
export function version(): number {
  return asDecimal(str(option("VERSION")));
}

/** The class of the objects that stand for true and false, if `$Boolean` asks for one. */
export function booleanClass(): string | undefined {
  if (!isOn("Boolean")) return undefined;
  const module = str(option("Boolean"));
  if (module !== "JSON::PP" && module !== "boolean")
    fail("$YAML::XS::Boolean only accepts 'JSON::PP', 'boolean' or a false value");
  requireModule(module === "boolean" ? "boolean.pm" : "JSON/PP.pm");
  return module === "boolean" ? module : "JSON::PP::Boolean";
}
