// AST and facts to ESTree. The result is one function, which runtime/program/unit.ts calls:
//
//   function (unit) { positions; globs, subs, `use` and BEGIN in source order; return main; }
import type * as J from "estree";
import type { Facts, Step, SubLookup } from "../analyze/facts.ts";
import { analyze } from "../analyze/index.ts";
import { needsOf } from "../analyze/needs.ts";
import type { Optimizations } from "../operations/optimizations.ts";
import type { RuntimeName } from "../operations/runtime.ts";
import type * as P from "../parse/ast.ts";
import { functionBody } from "./blocks.ts";
import * as b from "./builders.ts";
import { Lowerer, type TopLevel } from "./lowerer.ts";
import { preferredName } from "./names.ts";
import { lowerStep, onUnit, stepBody } from "./steps.ts";
import { subFunction } from "./subs.ts";

/** A whole file, or one part that must run before the rest of its file has been parsed. */
export type Root = P.Program | P.SubDefinition | P.PhaseBlock | P.Use | P.Format;

export type Subject = NonNullable<TopLevel["subject"]>;

export interface LowerOptions {
  /** A file name to leave out of the code, for the unit to supply: that of a string eval. */
  file?: string;
  lookUpSub: SubLookup;
  optimizations: Optimizations;
  /** Whether it is the main script, from which there is nothing to return. */
  isScript?: boolean;
  /** Whether people will read the code, and so want its comments and empty lines. */
  keepsLayout?: boolean;
  /** What B::Deparse needs, for code that is written out. Code that is run at once asks its unit. */
  packedRecord?: string;
  /** For each global name, the offsets at which compile-time code deleted it. */
  deletions?: ReadonlyMap<string, readonly number[]>;
  /** Picks the steps to give code for, where that is not all of them. */
  chooseSteps?(facts: Facts): Step[];
}

export interface Lowered {
  body: J.FunctionExpression;
  /** The runtime's exports that it uses, with their local names. */
  imports: Map<RuntimeName, J.Identifier>;
  /** What each call of the unit that makes a variable or defines a body stands for, in order. */
  subjects: Subject[];
  facts: Facts;
}

const STATIC_MAKERS = { $: "scalar", "@": "array", "%": "hash", "&": "code" };

function declareStatics(cx: Lowerer): void {
  for (const [variable, facts] of cx.facts.variables) {
    if (!facts.isStatic) continue;
    const name = cx.names.local(preferredName(variable));
    cx.statics.set(variable, name);
    const made = onUnit(
      STATIC_MAKERS[variable.sigil],
      ...(variable.sigil === "&" ? [b.literal(variable.name)] : []),
    );
    const declaration = b.declare(
      facts.rebound || facts.usedByFormat ? "let" : "const",
      { ...b.id(name), origin: variable },
      made,
    );
    cx.topLevel.push({
      offset: facts.owner === undefined ? -1 : variable.start - 1,
      statements: [declaration],
      subject: variable,
    });
  }
}

function lowerRoot(cx: Lowerer, root: Root, options: LowerOptions): J.FunctionExpression {
  if (root.type !== "Program") return stepBody(cx, root);
  if (needsOf(root).counting || !cx.facts.optimizations["no-counting"])
    cx.topLevel.push({ offset: -1, statements: [b.statement(onUnit("countReferences"))] });
  for (const step of options.chooseSteps?.(cx.facts) ?? cx.facts.steps) lowerStep(cx, step);
  return subFunction(cx, root, "main", () =>
    functionBody(cx, root.body, cx.isScript ? "void" : "caller"),
  );
}

export function lower(root: Root, options: LowerOptions): Lowered {
  const facts = analyze(root, options.lookUpSub, options.optimizations);
  const cx = new Lowerer(facts, options.isScript === true);
  if (root.type === "Program" && options.keepsLayout) cx.source = root.source;
  cx.deletions = options.deletions;
  cx.packedRecord = options.packedRecord;
  declareStatics(cx);
  const main = lowerRoot(cx, root, options);
  cx.regions.finish();
  const regions = cx.regions.declarations(options.file, cx.names);
  cx.names.finish();
  const topLevel = cx.topLevel.sort((first, second) => first.offset - second.offset);
  const statements = [
    ...regions,
    ...topLevel.flatMap((item) => item.statements),
    { ...b.returns(main), isSpaced: true },
    ...cx.regions.operandTables(cx.source !== ""),
  ];
  return {
    body: b.func(undefined, [b.id("unit")], statements),
    imports: cx.names.imports,
    subjects: topLevel.flatMap(({ subject }) => subject ?? []),
    facts,
  };
}
