// `npm run fuzz`: see docs/random-programs.md.
import { parseArgs } from "node:util";
import { Comparison, type Difference, hasReferencePerl } from "./compare.ts";
import { subjects } from "./subjects/index.ts";

const USAGE = `usage: npm run fuzz -- [options]
  --seed N       which programs to generate (1)
  --count N      how many (1000)
  --seconds N    stop after this long
  --stop N       stop after this many distinct differences (10)
  --alone N      run every Nth program in processes of its own; 0 for none (499)
  --only REGEX   only these subjects: ${Object.keys(subjects).join(" ")}`;

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function readOptions() {
  const text = (value: string) => ({ type: "string", default: value }) as const;
  try {
    const { only, ...numbers } = parseArgs({
      options: {
        seed: text("1"),
        count: text("1000"),
        seconds: text("Infinity"),
        stop: text("10"),
        alone: text("499"),
        only: text(""),
      },
    }).values;
    const chosen = Object.entries(subjects).filter(([name]) => new RegExp(only).test(name));
    if (chosen.length === 0) throw new Error(`No subject matches ${only}`);
    const number = (name: keyof typeof numbers) => {
      if (!/^(\d+|Infinity)$/.test(numbers[name])) throw new Error(`--${name} takes a number`);
      return Number(numbers[name]);
    };
    return {
      chosen,
      seed: number("seed"),
      count: number("count"),
      seconds: number("seconds"),
      stop: number("stop"),
      alone: number("alone"),
    };
  } catch (error) {
    fail(`${(error as Error).message}\n${USAGE}`);
  }
}

/** The program, and each output from the first line at which they part. */
function describe({ source, perl, optimised, unoptimised }: Difference) {
  const outputs =
    optimised === unoptimised ? { perl, pl2js: optimised } : { perl, optimised, unoptimised };
  const lines = Object.values(outputs).map((output) => output.split("\n"));
  const first = lines[0].findIndex((line, i) => lines.some((other) => other[i] !== line));
  const rows = Object.keys(outputs).map((name, i) => {
    const shown = lines[i].slice(first).slice(0, 6).join(" ⏎ ").slice(0, 240);
    return `  # ${name}: ${first > 0 ? "… " : ""}${shown}`;
  });
  return [source.replace(/^/gm, "  "), ...rows].join("\n");
}

/** Two programs that differ only in their constants and variables show the same fault. */
function shapeOf({ source }: Difference) {
  return source.replace(/'\w*'|\b\d+\b/g, "0").replace(/\$[a-z]\b/g, "$v");
}

if (!hasReferencePerl()) fail("The random programs need perl 5.36 on the PATH.");
const { chosen, seed, count, seconds, stop, alone } = readOptions();
const comparison = new Comparison();
const shapes = new Set<string>();
let [tried, differing] = [0, 0];
try {
  while (tried < count && shapes.size < stop && process.uptime() < seconds) {
    const [name, subject] = chosen[tried++ % chosen.length];
    const programSeed = seed * 1_000_003 + tried;
    const shared = await comparison.check(subject, programSeed);
    // Shrinking is slow with a process for each try, so that is left to what shows no other way.
    const isAlone = !shared && tried % alone === 0;
    const difference = isAlone ? await comparison.check(subject, programSeed, true) : shared;
    if (!difference) continue;
    differing++;
    if (shapes.has(shapeOf(difference))) continue;
    shapes.add(shapeOf(difference));
    console.log(`Program ${tried} (${name}${isAlone ? ", alone" : ""}):\n${describe(difference)}`);
  }
} finally {
  comparison.close();
}
console.log(
  `${tried} programs in ${process.uptime().toFixed(0)} s: ${differing} differ ` +
    `(${shapes.size} distinct), ${comparison.setAside} set aside`,
);
process.exitCode = differing > 0 ? 1 : 0;
