// What the parser of an eval asked and did, in a form that serves for others of the same shape.
import type { Action, Piece, Question } from "../compile/protocol.ts";
import type { Exchange } from "./transcript.ts";

const PRAGMAS = /^(?:strict|warnings|feature|integer)$/;

/** Whether it runs none of the program's code, and so cannot change the answers that follow. */
function isPlain(action: Action | undefined, followsSub: boolean): boolean {
  if (action?.kind === "sub")
    return typeof action.target === "string" && action.options.attributes === undefined;
  if (action?.kind === "use")
    return !followsSub && typeof action.list !== "string" && PRAGMAS.test(action.module ?? "");
  return action === undefined || action.kind === "global" || action.kind === "package";
}

/**
 * The transcript with all its questions first, so that a different answer shows before any sub has
 * been defined, and the eval can still be compiled afresh. Undefined if that would not mean the same.
 */
export function askingFirst(transcript: readonly Exchange[]): Exchange[] | undefined {
  const firstSub = transcript.findIndex(({ action }) => action?.kind === "sub");
  if (!transcript.every(({ action }, at) => isPlain(action, firstSub >= 0 && at > firstSub)))
    return undefined;
  const answers = transcript.flatMap((exchange) => exchange.answers);
  return transcript.map((exchange, at) => ({ ...exchange, answers: at === 0 ? answers : [] }));
}

/** The full name of the sub that is defined as `name`, if nothing but its definition depends on that name. */
export function renamableSub(
  name: string,
  transcript: readonly Exchange[],
  { code, assumptions }: Piece,
): string | undefined {
  const fullName = transcript
    .map(({ action }) => (action?.kind === "sub" ? (action.target as string) : ""))
    .find((target) => target.endsWith(`::${name}`));
  if (fullName === undefined) return undefined;
  // Linking finds a sub by its place in the source, and passes over the name that the code gives it.
  const otherCode = code.replace(`.sub("${fullName}"`, "").replace(`function ${name}(`, "");
  const others = JSON.stringify([renamed(transcript, new Map([[fullName, ""]])), assumptions]);
  return (otherCode + others).includes(name) ? undefined : fullName;
}

export function renamed(
  transcript: readonly Exchange[],
  names: ReadonlyMap<string, string>,
): Exchange[] {
  return transcript.map(({ answers, action, outcome }) => ({
    answers: answers.map(([question, answer]) => [
      (question as unknown[]).with(1, names.get(question[1]) ?? question[1]) as Question,
      answer,
    ]),
    action:
      action?.kind === "sub"
        ? { ...action, target: names.get(action.target as string) ?? action.target }
        : action,
    outcome,
  }));
}
