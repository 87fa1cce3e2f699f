// Other Unix systems, imitated on this one. Each name.out is what perl 5.36 prints.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run, scratch } from "../support/run.ts";

const HERE = join(ROOT, "test/platforms");
const preloading = (name: string) => ({ NODE_OPTIONS: `--require "${join(HERE, name)}"` });

for (const name of ["pipes", "locks"]) {
  test.concurrent(`${name} work without mkfifo and flock`, async (context) => {
    const options = { cwd: scratch(context), env: preloading("no-utilities.cjs") };
    const stdout = readFileSync(join(HERE, `${name}.out`), "latin1");
    const outcome = await run([join(HERE, `${name}.pl`)], options);
    context.expect(outcome).toEqual({ status: 0, stdout, stderr: "" });
  });
}

test.concurrent("on macOS, errors and signals have its numbers", async (context) => {
  const program = `use Config; use Errno; use POSIX; mkdir "a"; mkdir "a/b"; rmdir "a";
    print join ",", $^O, $! + 0, $!, $!{ENOTEMPTY}, Errno::EWOULDBLOCK, EDEADLK, strerror(35),
      SIGCHLD, SIGUSR1, (split " ", $Config{sig_name})[7, 29], exists $SIG{PWR};
    $SIG{USR1} = sub { print ",got $_[0]" }; kill 30, $$;
    for (1 .. 255) { $! = $_; print ",lost $_" if $! != $_ }
    rmdir "a" or die "\\n"`;
  const outcome = await run(["-e", program], {
    cwd: scratch(context),
    env: preloading("macos.cjs"),
  });
  context.expect(outcome).toEqual({
    status: 66,
    stdout:
      "darwin,66,Directory not empty,66,35,11,Resource temporarily unavailable,20,30,NUM07,INFO,,got USR1",
    stderr: "\n",
  });
});

test.concurrent("SIGUSR1 ends a program, and does not open the debugger", async (context) => {
  const outcome = await run(["-e", '$| = 1; print `kill -USR1 $$; exit`; sleep 30; print "alive"']);
  context.expect(outcome).toEqual({ status: null, stdout: "", stderr: "" });
});
