// `node bench/markup.js [ROUNDS]` times the HTML and XML ports against perl with the C modules, and against
// perl with a pure-Perl twin, for docs/markup.md. The twins are XML::Parser::Lite and XML::SAX::PurePerl.
import { execFileSync } from "node:child_process";

const ROUNDS = Number(process.argv[2] ?? 3);
const PL2JS = [process.execPath, "bin/pl2js.js", "run"];
const JOBS = [
  ["HTML::Parser"],
  ["HTML::TokeParser"],
  ["XML::Parser", "XML::Parser::Lite"],
  ["XML::LibXML"],
  ["XML::LibXML parsing"],
  ["XML::LibXML HTML"],
  ["XML::LibXML::Reader"],
  ["XML::LibXML::SAX", "XML::SAX::PurePerl"],
];

/** The median of the processor seconds, and the job's result. */
function measure([program, ...args], job, rounds) {
  const runs = Array.from({ length: rounds }, () =>
    execFileSync(program, [...args, "bench/markup.pl", job], { encoding: "utf8" }).split(/\s/),
  );
  return [runs.map(([seconds]) => Number(seconds)).sort((a, b) => a - b)[rounds >> 1], runs[0][1]];
}

for (const [job, twin] of JOBS) {
  const [perl, expected] = measure(["perl"], job, ROUNDS);
  const [ours, result] = measure(PL2JS, job, ROUNDS);
  if (result !== expected) throw new Error(`${job} gave ${result}, and perl ${expected}`);
  const times = [`perl ${perl.toFixed(2)} s`, `pl2js ${ours.toFixed(2)} s`];
  if (twin !== undefined) times.push(`${twin} ${measure(["perl"], twin, 1)[0].toFixed(2)} s`);
  console.log(`${job}: ${times.join(", ")}`);
}
