// Package Internals, and the odd subs that perl defines in other packages at start-up.
import {
  fail,
  findStash,
  type Frame,
  hashOf,
  invalidateMethods,
  PerlArray,
  PerlHash,
  Referent,
  Scalar,
  ScalarRef,
  str,
  temporaries,
  truthy,
  type Value,
} from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";
import {
  fixArray,
  forgetDeletedKeys,
  isFixedArray,
  legalKeys,
  restrictHash,
} from "./restricted.ts";
import { withUsage } from "./usage.ts";

function isReadOnly(referent: Value): boolean {
  if (referent instanceof PerlHash) return legalKeys(referent) !== undefined;
  if (referent instanceof PerlArray) return isFixedArray(referent);
  return referent instanceof ScalarRef && referent.cell.extras?.readOnly === true;
}

function setReadOnly(referent: Value, readOnly: boolean): void {
  if (referent instanceof PerlHash) restrictHash(referent, readOnly);
  else if (referent instanceof PerlArray) fixArray(referent, readOnly);
  else if (referent instanceof ScalarRef) referent.cell.extend().readOnly = readOnly;
}

/** How many variables and references hold a referent, leaving out the running statement. */
export function referenceCount(referent: Referent): number {
  const inFlight = temporaries.filter((held) => held === referent).length;
  // All the owners of a cell count as one owner of its reference.
  const cellOwners = referent instanceof ScalarRef ? Math.max(referent.cell.owners - 1, 0) : 0;
  return Math.max(referent.owners - inFlight + cellOwners, 1);
}

function target(args: Frame, usage: string): Referent {
  const referent = args.get(0);
  return referent instanceof Referent ? referent : fail(`Usage: ${args.code!.fullName}(${usage})`);
}

export function installInternals(): void {
  // Code tests for this sub to learn whether core modules such as Fcntl and IO can be loaded.
  defineSubs("DynaLoader", { boot_DynaLoader: () => true });
  defineSubs("Internals", {
    SvREADONLY: {
      prototype: "\\[$%@];$",
      body(args) {
        const referent = target(args, "SCALAR[, ON]");
        if (args.length > 1) setReadOnly(referent, truthy(args.get(1)));
        return isReadOnly(referent);
      },
    },
    SvREFCNT: {
      prototype: "\\[$%@];$",
      copiesArguments: false,
      body(args) {
        // Perl takes off one for the reference that is the argument, which `&` lets be a variable.
        const isVariable = args.passed()[0] instanceof Scalar;
        return referenceCount(target(args, "SCALAR[, REFCOUNT]")) - Number(isVariable);
      },
    },
    hv_clear_placeholders: {
      prototype: "\\%",
      body: (args) => forgetDeletedKeys(hashOf(target(args, "hv"))),
    },
  });
  defineSubs("mro", {
    method_changed_in: {
      prototype: "$",
      body: withUsage("classname", (args) => {
        if (findStash(str(args.get(0))) === undefined)
          fail(`No such class: '${str(args.get(0))}'!`);
        invalidateMethods();
      }),
    },
  });
}
