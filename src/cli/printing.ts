/** Writes a command's result. A reader such as `head` may stop before the end. */
export function printOutput(text: string): void {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    console.error("pl2js:", error.message);
    process.exitCode = 1;
  });
  process.stdout.write(text);
}
