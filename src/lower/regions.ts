// The table of positions: one `at` function for each set of pragmas, and the names of the operands
// that "uninitialized" warnings mention.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";
import type { Names } from "./names.ts";
import { hintsExpression, warningsExpression } from "./pragmas.ts";

interface Region {
  /** Named at the end, when the most used can be plain `at`. */
  at: J.Identifier;
  uses: number;
  suffix: string;
  pragmas: P.Pragmas;
  firstLine: number;
  lastLine: number;
  /** By operation, then by "line:operand". An empty name marks two operands that share a key. */
  operands: Map<string, Map<string, string>>;
}

/** Few enough fields that a row fits on a line. */
const ROW_LENGTH = 80;

function rowsFor(op: string, names: ReadonlyMap<string, string>): string[] {
  const rows: string[] = [];
  for (const [key, name] of names) {
    if (name === "") continue;
    if (rows.length === 0 || rows.at(-1)!.length + name.length > ROW_LENGTH) rows.push(op);
    rows[rows.length - 1] += `\t${key} ${name}`;
  }
  return rows;
}

function hasNames(operands: Region["operands"]): boolean {
  return [...operands.values()].some((names) => [...names.values()].some((name) => name !== ""));
}

export class Regions {
  private readonly byIdentity = new Map<P.Pragmas, Region>();
  private readonly byContent = new Map<string, Region>();

  private regionOf(pragmas: P.Pragmas, line: number): Region {
    let region = this.byIdentity.get(pragmas);
    if (region === undefined) {
      const key = JSON.stringify([
        pragmas.file,
        pragmas.package,
        pragmas.hints,
        pragmas.warnings,
        pragmas.hintHash,
      ]);
      region = this.byContent.get(key);
      if (region === undefined) {
        region = {
          at: b.id("at"),
          uses: 0,
          suffix: "",
          pragmas,
          firstLine: line,
          lastLine: line,
          operands: new Map(),
        };
        this.byContent.set(key, region);
      }
      this.byIdentity.set(pragmas, region);
    }
    region.firstLine = Math.min(region.firstLine, line);
    region.lastLine = Math.max(region.lastLine, line);
    return region;
  }

  at(pragmas: P.Pragmas, line: number, rest: J.Expression[]): J.Expression {
    const region = this.regionOf(pragmas, line);
    region.uses++;
    return b.call(region.at, [b.literal(line), ...rest]);
  }

  nameOperand(pragmas: P.Pragmas, line: number, op: string, operand: number, name: string): void {
    const { operands } = this.regionOf(pragmas, line);
    let names = operands.get(op);
    if (names === undefined) operands.set(op, (names = new Map()));
    const key = `${line}:${operand}`;
    names.set(key, (names.get(key) ?? name) === name ? name : "");
  }

  /** Notes a loop that does not catch the exits of the subs that it calls: see `loopExit`. */
  notePlainLoop(pragmas: P.Pragmas, firstLine: number, lastLine: number): void {
    this.nameOperand(pragmas, firstLine, "loop", lastLine, "plain");
  }

  /** Gives each region its name. */
  finish(): void {
    const byUse = [...this.byContent.values()].sort((first, second) => second.uses - first.uses);
    byUse.forEach((region, index) => {
      region.suffix = index === 0 ? "" : String(index + 1);
      region.at.name += region.suffix;
    });
  }

  /** The name `file` is left for the unit to fill in. */
  declarations(file: string | undefined, names: Names): J.Statement[] {
    return [...this.byContent.values()].map(
      ({ suffix, pragmas, firstLine, lastLine, operands }) => {
        const hints = Object.entries(pragmas.hintHash).map(([key, value]) => [
          key,
          value === null ? b.undef() : b.literal(value),
        ]);
        const description = b.object({
          file: pragmas.file === file ? undefined : b.literal(pragmas.file),
          package: b.literal(pragmas.package),
          hints: hintsExpression(pragmas.hints, names),
          warnings:
            pragmas.warnings === undefined
              ? undefined
              : warningsExpression(pragmas.warnings, names),
          hintHash: hints.length === 0 ? undefined : b.object(Object.fromEntries(hints)),
          operands: hasNames(operands) ? b.id(`operands${suffix}`) : undefined,
        });
        const region = b.method(
          b.id("unit"),
          "region",
          b.literal(firstLine),
          b.literal(lastLine),
          description,
        );
        return b.declare("const", b.id(`at${suffix}`), region);
      },
    );
  }

  /** The functions that give the names, in the format of runtime/core/uninitialized.ts. */
  operandTables(isForReading: boolean): J.Statement[] {
    const regions = [...this.byContent.values()].filter(({ operands }) => hasNames(operands));
    return regions.map(({ suffix, operands }, index): J.FunctionDeclaration => {
      const rows = [...operands].flatMap(([op, names]) => rowsFor(op, names));
      const table = isForReading
        ? b.method(b.array(rows.map(b.literal)), "join", b.literal("\n"))
        : b.literal(rows.join("\n"));
      const above =
        index === 0 ? [' The variable names for "uninitialized value" warnings.'] : undefined;
      const body = b.block([b.returns(table)]);
      return {
        type: "FunctionDeclaration",
        id: b.id(`operands${suffix}`),
        params: [],
        body,
        above,
      };
    });
  }
}
