import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "vitest";
import { CLI, execute, run, scratch } from "../support/run.ts";

/** Runs a shell command in which `pl2js` stands for `pl2js run`. */
function shell(command: string, cwd?: string) {
  const define = `pl2js() { "${process.execPath}" "${CLI}" run "$@"; }`;
  return execute(["sh", "-c", `${define}; ${command}`], { cwd });
}

describe.concurrent("standard streams", () => {
  test("binary data passes through unchanged", async ({ expect }) => {
    const input = Array.from({ length: 300_000 }, (_, at) =>
      String.fromCharCode((at * 7) % 256),
    ).join("");
    expect((await run(["-pe", "1"], { input })).stdout).toBe(input);
  });

  test("a reader that closes early ends the program quietly", async ({ expect }) => {
    const outcome = await shell(`(pl2js -e 'print "y\\n" while 1'; echo $? >&2) | head -1`);
    expect(outcome).toMatchObject({ stdout: "y\n", stderr: "141\n" });
  });

  test("with SIGPIPE ignored, print reports the broken pipe", async ({ expect }) => {
    const program = `$SIG{PIPE} = "IGNORE"; $| = 1; 1 while print "y\\n"; warn "$!\\n"`;
    expect((await shell(`pl2js -e '${program}' | head -1`)).stderr).toBe("Broken pipe\n");
  });

  test("pipes that another process left non-blocking lose nothing", async ({ expect }) => {
    // Node makes a pipe non-blocking when it opens it as a stream.
    const unblock = `"${process.execPath}" -e 'process.stdin; process.stdout; process.kill(process.pid, 9)'`;
    const filter = `pl2js -e 'print scalar(<STDIN>) x 100000'`;
    const outcome = await shell(
      `(sleep 1; echo line) | (${unblock}; ${filter}) | (sleep 1.5; wc -c)`,
    );
    expect(outcome.stdout.trim()).toBe("500000");
  });

  test("-T does not try to read from an output handle", async ({ expect }) => {
    expect((await run(["-e", "print -T STDERR"])).stdout).toBe("1");
  });

  test("a pipe that is left open is waited for at exit", async ({ expect }) => {
    const program = `open OUT, "| sleep 0.3; cat"; print OUT "piped\\n"; print "ours\\n"`;
    expect((await shell(`pl2js -e '${program}'; echo after`)).stdout).toBe("ours\npiped\nafter\n");
  });

  test("a signal from outside runs its handler", async ({ expect }) => {
    const program = `$| = 1; $SIG{TERM} = sub { print "caught\\n"; exit 3 }; print "ready\\n"; <STDIN>`;
    const child = spawn("sh", ["-c", `exec "$0" "$1" run -e '${program}'`, process.execPath, CLI]);
    await once(child.stdout, "data");
    child.kill("SIGTERM");
    const [[output], [status]] = await Promise.all([
      once(child.stdout, "data"),
      once(child, "exit"),
    ]);
    expect([String(output), status]).toEqual(["caught\n", 3]);
  });
});

describe.concurrent.runIf(existsSync("/dev/full"))("a full disk", () => {
  test("is reported for standard output", async ({ expect }) => {
    expect(await shell(`pl2js -e 'print "x"' >/dev/full`)).toMatchObject({
      status: 1,
      stderr: "Unable to flush stdout: No space left on device\n",
    });
  });

  test("is reported by close, and when a handle closes implicitly", async ({ expect }) => {
    const program = `for my $checks (1, 0) { open my $out, ">", "/dev/full"; print $out "x"; close $out or print "$!\\n" if $checks }`;
    const { stdout, stderr } = await run(["-e", program]);
    expect(stdout).toBe("No space left on device\n");
    expect(stderr).toMatch(
      /^Warning: unable to close filehandle \$out properly: No space left on device/,
    );
  });
});

describe.concurrent("-i", () => {
  const contents = "old\n".repeat(5000);

  test("replaces the file, keeping its mode and a backup", async (context) => {
    const cwd = scratch(context, { a: contents });
    chmodSync(join(cwd, "a"), 0o751);
    await run(["-pi.bak", "-e", "s/old/new/", "a"], { cwd });
    context.expect(readFileSync(join(cwd, "a"), "latin1")).toBe("new\n".repeat(5000));
    context.expect(readFileSync(join(cwd, "a.bak"), "latin1")).toBe(contents);
    context.expect(statSync(join(cwd, "a")).mode & 0o777).toBe(0o751);
  });

  test.for([
    ["the program dies", `pl2js -pi -e 'die if $. == 4000' a`],
    ["the output cannot be written", `trap "" XFSZ; ulimit -f 8; pl2js -pi -e 1 a`],
    ["the backup cannot be made", `pl2js -pi'missing/*' -e 's/old/new/' a`],
  ])("leaves the file alone when %s", async ([, command], context) => {
    const cwd = scratch(context, { a: contents });
    context.expect((await shell(command, cwd)).status).not.toBe(0);
    context.expect(readFileSync(join(cwd, "a"), "latin1")).toBe(contents);
    context.expect(readdirSync(cwd)).toEqual(["a"]);
  });
});

test("-i leaves the file alone when the program is killed", async (context) => {
  const cwd = scratch(context, { a: "old\n".repeat(5000) });
  await run(["-pi", "-e", "s/old/new/; kill KILL => $$ if $. == 4000", "a"], { cwd });
  context.expect(readFileSync(join(cwd, "a"), "latin1")).toBe("old\n".repeat(5000));
});

test("chroot dies with an error that names it", async ({ expect }) => {
  const program = `eval { chroot "/nowhere" }; print $@`;
  expect((await run(["-e", program])).stdout).toBe(
    "chroot is not supported by pl2js at -e line 1.\n",
  );
});
