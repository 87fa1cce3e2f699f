// How time grows with the size of a job: four times the steps should take about four times as long.
import { COMPILING, IDIOMS } from "./growth-idioms.ts";
import { heading, ratio, row, RUN, run } from "./measure.ts";

const STEPS = 100_000;
/** For comparing results: perl itself takes quadratic time over some of the idioms. */
const FEW_STEPS = 5000;

/** The program reports its own processor time, which leaves out starting Node. */
function measure(
  perl: string[],
  idiom: string,
  steps: number,
): [milliseconds: number, result: string] {
  const program = `my ($N, $c, $p, $started) = (${steps}, 0, 0, scalar times); { ${idiom} }
    printf "%d $c $p", (times - $started) * 1000`;
  const [milliseconds, ...result] = run([...perl, "-e", program]).output.split(" ");
  return [Math.max(Number(milliseconds), 10), result.join(" ")];
}

function checkAgainstPerl(name: string, idiom: string): void {
  const [ours, expected] = [RUN, ["perl"]].map((perl) => measure(perl, idiom, FEW_STEPS)[1]);
  if (ours !== expected) throw new Error(`"${name}" gives ${ours}, and under perl ${expected}`);
}

export function growth(only: RegExp): void {
  const chosen = (idioms: Record<string, string>): [string, string][] =>
    Object.entries(idioms).filter(([name]) => only.test(name));
  heading("Idiom", `${STEPS} steps, ms`, "Four times as many, ms", "Growth");
  for (const [name, idiom] of chosen(IDIOMS)) {
    checkAgainstPerl(name, idiom);
    const [small, large] = [STEPS, STEPS * 4].map((steps) => measure(RUN, idiom, steps)[0]);
    row(name, small, large, ratio(large, small));
  }
  heading(`${STEPS} steps of`, "perl, ms", "pl2js, ms", "Times perl's time");
  for (const [name, idiom] of chosen(COMPILING)) {
    checkAgainstPerl(name, idiom);
    const [perl, ours] = [["perl"], RUN].map((command) => measure(command, idiom, STEPS)[0]);
    row(name, perl, ours, ratio(ours, perl));
  }
}
