// The project's cpanfile: what it asks for, and adding to it.
import { isModuleName } from "./formats/releases.ts";
import { isRange } from "./formats/versions.ts";
import type { Workshop } from "./workshop.ts";

export interface CpanfileEntry {
  relation: "requires" | "recommends" | "suggests" | "conflicts";
  phase: string;
  feature?: string;
  module: string;
  range: string;
  /** `dist` names the very release to install. */
  options: Partial<Record<string, string>>;
  line: string;
}

export interface Cpanfile {
  entries: CpanfileEntry[];
  mirrors: string[];
  features: string[];
}

export const NO_CPANFILE: Cpanfile = { entries: [], mirrors: [], features: [] };

export async function readCpanfile(workshop: Workshop, project: string): Promise<Cpanfile> {
  const cpanfile = await workshop.helper<Cpanfile>("reading-cpanfile.pl", [], project);
  for (const { module, range, line } of cpanfile.entries) {
    if (!isModuleName(module))
      throw new Error(`cpanfile:${line}: "${module}" is not the name of a module`);
    if (!isRange(range))
      throw new Error(`cpanfile:${line}: "${range}" is not a version or a range of versions`);
  }
  return cpanfile;
}

/** The file's text with a `requires` for each module, after its own code. */
export function withRequirements(
  text: string,
  added: readonly { module: string; range: string }[],
): string {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const end = /^__(?:END|DATA)__\b/m.exec(text)?.index ?? text.length;
  let code = text.slice(0, end);
  if (/[^\n]$/.test(code)) code += newline;
  const lastPod = code.match(/^=[a-z]\w*/gm)?.at(-1);
  if (lastPod !== undefined && lastPod !== "=cut") code += `${newline}=cut${newline}`;
  // Perl lets the last statement go without its semicolon.
  const lastCode = code.replace(/^=[a-z][^]*?^=cut.*|#.*|^\xef\xbb\xbf/gm, "").trimEnd();
  if (/[^;]$/.test(lastCode)) code += `;${newline}`;
  const lines = added.map(
    ({ module, range }) => `requires '${module}'${range === "0" ? "" : `, '${range}'`};${newline}`,
  );
  return code + lines.join("") + text.slice(end);
}
