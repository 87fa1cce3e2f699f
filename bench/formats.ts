// The ports of JSON and CSV modules, against the real ones and their pure-Perl twins under perl.
import { resolve } from "node:path";
import { heading, ratio, row, RUN, run } from "./measure.ts";

const PROGRAM = resolve("bench/formats.pl");
const TWINS = {
  "JSON::XS": "JSON::PP",
  "Cpanel::JSON::XS": "JSON::PP",
  "Text::CSV_XS": "Text::CSV_PP",
};

interface Job {
  name: string;
  milliseconds: number;
  result: string;
}

/** The median of each job. */
function jobs(command: string[], rounds: number): Job[] {
  const runs = Array.from({ length: rounds }, () =>
    run(command)
      .output.trim()
      .split("\n")
      .map((line) => line.split("\t")),
  );
  return runs[0].map(([name, , result], index) => {
    const times = runs.map((lines) => Number(lines[index][1])).sort((one, other) => one - other);
    return { name, milliseconds: times[rounds >> 1], result };
  });
}

export function formats(only: RegExp): void {
  heading("Module", "Job", "C, ms", "Pure Perl, ms", "pl2js, ms", "Against C", "Against pure Perl");
  for (const [module, twin] of Object.entries(TWINS).filter(([name]) => only.test(name))) {
    const real = jobs(["perl", PROGRAM, module], 5);
    const pure = jobs(["perl", PROGRAM, twin], 1);
    jobs([...RUN, PROGRAM, module], 5).forEach(({ name, milliseconds, result }, index) => {
      if (result !== real[index].result) throw new Error(`${module}, ${name}: a wrong result`);
      const others = [real[index].milliseconds, pure[index].milliseconds];
      row(module, name, ...others, milliseconds, ...others.map((ms) => ratio(ms, milliseconds)));
    });
  }
}
