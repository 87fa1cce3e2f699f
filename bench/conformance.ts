// Other people's programs under perl and under pl2js. They are read from a git clone, never kept here.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { environment, RUN, run, scratch } from "./measure.ts";

const WEEKLY_CHALLENGE_COMMIT = "e4990534987614def6827af6c377b5b81546003d";

export function listed(name: string): string[] {
  return readFileSync(join("bench/lists", name), "utf8").trim().split("\n");
}

function git(clone: string, ...args: string[]): Buffer {
  return execFileSync("git", ["-C", clone, ...args], { maxBuffer: 2 ** 30 });
}

/** What a program prints, whether or not it succeeds. */
export function outputOf([command, ...args]: string[], cwd: string): string {
  const options = { cwd, env: environment(), timeout: 60_000, maxBuffer: 2 ** 28, input: "" };
  return spawnSync(command, args, { ...options, encoding: "latin1" }).stdout;
}

function assertionsPassed(output: string): number {
  return output.match(/^ok\b(?!.*#\s*skip)/gim)?.length ?? 0;
}

/** `clone` is one of https://github.com/Perl/perl5. The tests look for the library beside their folder. */
export function perlTests(clone: string): void {
  const tests = join(scratch, "perl/t");
  mkdirSync(tests, { recursive: true });
  execFileSync("tar", ["-x", "-C", tests], { input: git(clone, "archive", "v5.36.0:t") });
  mkdirSync(join(scratch, "perl/lib"));
  const libraries = run(["perl", "-MConfig", "-le", "print for @Config{qw(privlib archlib)}"]);
  for (const library of libraries.output.trim().split("\n"))
    execFileSync("cp", ["-rLn", `${library}/.`, join(scratch, "perl/lib")]);
  const shares = listed("perl-tests.txt").map((name) => {
    const [perl, ours] = [["perl"], RUN].map((command) =>
      assertionsPassed(outputOf([...command, name], tests)),
    );
    if (ours < perl) console.log(`${name}: ${ours} of ${perl}`);
    return ours < perl ? ours / perl : 1;
  });
  const whole = shares.filter((share) => share === 1).length;
  const mean = (100 * shares.reduce((sum, share) => sum + share)) / shares.length;
  console.log(`${whole} of ${shares.length} pass whole. The mean file passes ${mean.toFixed(1)}%.`);
}

/** Gives the folder that it has put a program of The Weekly Challenge in, and the program's name there. */
export function checkOutProgram(clone: string, name: string): [folder: string, script: string] {
  const folder = mkdtempSync(join(scratch, "program-"));
  const script = basename(name);
  writeFileSync(join(folder, script), git(clone, "show", `${WEEKLY_CHALLENGE_COMMIT}:${name}`));
  return [folder, script];
}

/** `clone` is one of https://github.com/manwar/perlweeklychallenge-club. */
export function weeklyChallenge(clone: string): void {
  const names = listed("weekly-challenge.txt");
  const differing = names.filter((name) => {
    const [folder, script] = checkOutProgram(clone, name);
    return outputOf(["perl", script], folder) !== outputOf([...RUN, script], folder);
  });
  for (const name of differing) console.log(`${name} differs`);
  console.log(`${names.length - differing.length} of ${names.length} match.`);
}
