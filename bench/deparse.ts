// Whether other people's programs print the same once our B::Deparse has rewritten them. Perl runs
// both, so that no fault of ours in reading the text can hide one in writing it.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkOutProgram, listed, outputOf } from "./conformance.ts";
import { heading, row, RUN } from "./measure.ts";

interface DeparsedSub {
  name: string;
  line: number;
  text: string;
}

interface Deparsed {
  program: string;
  subs: DeparsedSub[];
}

/** The text of a sub assumes these, and states whatever else it needs. */
const NO_PRAGMAS =
  "no strict; no integer; no bytes; no feature; BEGIN { ${^WARNING_BITS} = undef } package main;";

function deparsedBy(command: string[], folder: string, script: string): Deparsed {
  const files = ["program.deparsed", "subs.deparsed"].map((name) => join(folder, name));
  for (const file of files) writeFileSync(file, "");
  outputOf([...command, `-I${resolve("bench")}`, "-MDeparseEach", "-c", script], folder);
  const [program, records] = files.map((file) => readFileSync(file, "latin1"));
  const subs = Array.from(records.matchAll(/([^\0]+)\0(\d+)\0([^\0]+)/g), (match) => ({
    name: match[1],
    line: Number(match[2]),
    text: match[3],
  }));
  return { program: program.replace("use DeparseEach;\n", ""), subs };
}

/**
 * Each sub's text goes where the sub stood, so that it sees the same variables. The sub itself stays
 * behind it, in another package. Also gives how many could not be found.
 */
function withSubsReplaced(source: string, subs: DeparsedSub[]): [source: string, missed: number] {
  const lines = source.split("\n");
  let missed = 0;
  for (const { name, line, text } of subs) {
    const head = new RegExp(
      `^([^#]*?)\\bsub\\s+(?:\\w+::)*${name.replace(/.*::/, "")}\\b(?!\\s*;)`,
    );
    const at = lines.findLastIndex((each, index) => index < line && head.test(each));
    const replacement = `{ ${NO_PRAGMAS} sub ${name} ${text} }\n#line ${at + 1}\nsub AsWritten::${name}`;
    if (at < 0) missed++;
    else lines[at] = lines[at].replace(head, (_, before) => before + replacement);
  }
  return [lines.join("\n"), missed];
}

/** `clone` is one of https://github.com/manwar/perlweeklychallenge-club. */
export function deparsing(clone: string): void {
  const names = listed("weekly-challenge.txt");
  const counts = { subs: 0, program: 0, replaced: 0, sameText: 0 };
  for (const name of names) {
    const [folder, script] = checkOutProgram(clone, name);
    const path = join(folder, script);
    const wanted = outputOf(["perl", script], folder);
    const [ours, perls] = [RUN, ["perl"]].map((command) => deparsedBy(command, folder, script));
    const [replaced, missed] = withSubsReplaced(readFileSync(path, "latin1"), ours.subs);
    const printsTheSame = (source: string): boolean => {
      writeFileSync(path, source, "latin1");
      return ours.program !== "" && outputOf(["perl", script], folder) === wanted;
    };
    if (missed === 0 && printsTheSame(replaced)) counts.subs++;
    else console.log(`${name} differs with its subs deparsed`);
    if (printsTheSame(ours.program)) counts.program++;
    else console.log(`${name} differs when deparsed whole`);
    counts.replaced += ours.subs.length;
    counts.sameText += ours.subs.filter(({ text }) =>
      perls.subs.some((sub) => sub.text === text),
    ).length;
  }
  heading("Measure", "Count", "Out of");
  row("programs that print the same with each sub deparsed", counts.subs, names.length);
  row("programs that print the same when deparsed whole", counts.program, names.length);
  row("subs whose text is perl's, to the character", counts.sameText, counts.replaced);
}
