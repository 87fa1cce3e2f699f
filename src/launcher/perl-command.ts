// Starts Node in place of `$^X`, where that names no program which the system can start.
import { withSlashes } from "../../runtime/host/paths.ts";
import type { Command } from "../../runtime/host/types.ts";

/** Programs tidy `$^X` with File::Spec, quote it, and add `$Config{_exe}`. */
function windowsSpellings(executable: string): string {
  const source = withSlashes(executable)
    .replace(/[$^.*+?()[\]{}|]/g, "\\$&")
    .replaceAll("/", "[\\\\/]");
  const path = `(?:[A-Za-z]:)?${source}(?:\\.exe)?`;
  return `"${path}"|${path}`;
}

/** The command with `words` for `executable`, where it starts that on Windows. Otherwise undefined. */
export function startingOnWindows(
  command: Command,
  executable: string,
  words: readonly string[],
): Command | undefined {
  const spellings = windowsSpellings(executable);
  if (!command.isLine) {
    if (!new RegExp(`^(?:${spellings})$`, "i").test(command.program)) return undefined;
    return { ...command, program: words[0], argv: [...words, ...command.argv.slice(1)] };
  }
  const atStart = new RegExp(`(?<=(?:^|[|&(])\\s*)(?:${spellings})(?![^\\s<>|&)])`, "gi");
  const line = command.argv[0].replace(atStart, () => words.map((word) => `"${word}"`).join(" "));
  return line === command.argv[0] ? undefined : { ...command, argv: [line] };
}
