// `node bench/markup.js` times the HTML and XML ports against perl with the C modules, and against
// perl with a pure-Perl twin, for docs/markup.md. The twins are XML::Parser::Lite and XML::SAX::PurePerl.
import { execFileSync } from "node:child_process";

const RUNS = 5;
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

/** The processor seconds of the first run and of the best, in one process, and the job's result. */
function measure([program, ...args], job, runs) {
  const output = execFileSync(program, [...args, "bench/markup.pl", job, runs], {
    encoding: "utf8",
  });
  const lines = output
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
  const best = Math.min(...lines.map(([seconds]) => seconds));
  return { first: lines[0][0].toFixed(2), best: best.toFixed(2), result: lines[0][1] };
}

for (const [job, twin] of JOBS) {
  const [perl, ours] = [["perl"], PL2JS].map((command) => measure(command, job, RUNS));
  if (ours.result !== perl.result)
    throw new Error(`${job} gave ${ours.result}, and perl ${perl.result}`);
  const times = [`perl ${perl.best} s`, `pl2js ${ours.first} s at first, then ${ours.best} s`];
  if (twin !== undefined) times.push(`${twin} ${measure(["perl"], twin, 1).best} s`);
  console.log(`${job}: ${times.join(", ")}`);
}
