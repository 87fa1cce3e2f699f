import { describeFailure } from "../link/output.ts";

/** Writes a command's result. A reader such as `head` may stop before the end. */
export function printOutput(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    // The callback hears of the error too; without a listener, Node would throw it.
    process.stdout.on("error", () => {});
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error || error.code === "EPIPE") resolve();
      else reject(describeFailure("standard output", error));
    });
  });
}
