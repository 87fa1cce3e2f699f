// The playground's page: compiles as the reader types, and runs when told to.
import { history, historyKeymap } from "@codemirror/commands";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { byId, element } from "../../inspect/browser/dom.ts";
import { Viewer } from "../../inspect/browser/viewer.ts";
import { type Fault, type Job, PROGRAM_FILE, type Report } from "../protocol.ts";
import { EXAMPLES } from "./examples.ts";
import { startJob } from "./jobs.ts";
import { isOwnLink, programInLink, putInLink } from "./link.ts";

const TYPING_PAUSE = 300;
const MOST_MARKS = 50;

const examples = byId<HTMLSelectElement>("examples");
const stopButton = byId<HTMLButtonElement>("stop");
const output = byId("output");
/** Shown while a program from a link waits for the reader's word. */
const held = byId("held");

let stopJob: (() => void) | undefined;
let typingTimer = 0;

const viewer = new Viewer({
  perl: [
    lintGutter(),
    lineNumbers(),
    history(),
    keymap.of([...historyKeymap, ...lintKeymap]),
    Prec.highest(keymap.of([{ key: "Mod-Enter", run: () => (allowAnd("run"), true) }])),
    EditorView.updateListener.of(({ docChanged }) => docChanged && edited()),
  ],
});

function source(): string {
  return viewer.perl.state.doc.toString();
}

function say(status: string): void {
  byId("status").textContent = status;
}

function finish(status: string): void {
  stopJob?.();
  stopJob = undefined;
  if (document.activeElement === stopButton) byId("run").focus();
  stopButton.disabled = true;
  say(status);
}

function print(stream: string, text: string): void {
  const last = output.lastElementChild;
  if (last?.className === stream) last.append(text);
  else output.append(element("span", stream, text));
}

/** Perl's warnings and deaths name a line. The last is the death, if the program failed. */
function marksForMessages(messages: string, hasFailed: boolean): Diagnostic[] {
  const { doc } = viewer.perl.state;
  const place = new RegExp(` at ${PROGRAM_FILE} line ([1-9]\\d*)`);
  const placed = [...new Set(messages.split("\n"))].filter((line) => place.test(line));
  return placed.slice(-MOST_MARKS).map((message, index, all) => {
    const { from, to, text } = doc.line(Math.min(Number(place.exec(message)![1]), doc.lines));
    const severity = hasFailed && index === all.length - 1 ? "error" : "warning";
    return { from: from + Math.max(text.search(/\S/), 0), to, severity, message };
  });
}

function marksForFaults(faults: Fault[]): Diagnostic[] {
  const { length } = viewer.perl.state.doc;
  return faults.map(({ start, end, message }) => {
    const from = Math.min(start, length);
    return { from, to: Math.min(Math.max(end, from), length), severity: "error", message };
  });
}

function start(kind: Job["kind"]): void {
  clearTimeout(typingTimer);
  finish(kind === "run" ? "running…" : "compiling…");
  stopButton.disabled = false;
  if (kind === "run") output.replaceChildren();
  let messages = "";
  let faults: Fault[] = [];
  const ended = (status: number): void => {
    messages = messages.replace(`${PROGRAM_FILE} syntax OK\n`, "");
    const marks =
      faults.length > 0 ? marksForFaults(faults) : marksForMessages(messages, status !== 0);
    viewer.perl.dispatch(setDiagnostics(viewer.perl.state, marks));
    if (kind === "run") return finish(`ended with status ${status}`);
    output.replaceChildren(element("span", "stderr", messages));
    finish(status === 0 ? "compiled, and ready to run" : "does not compile");
  };
  const job = { kind, source: source() };
  stopJob = startJob(job, (report: Report) => {
    if (report.kind === "ended") ended(report.status);
    else if (report.kind === "syntax") faults = report.faults;
    // A source filter may have changed the text, and the labels would then be out of place.
    else if (report.kind === "compiled") {
      if (report.inspection.perl.text === job.source) viewer.show(report.inspection);
    } else {
      if (report.stream === "stderr") messages += report.text;
      if (kind === "run") print(report.stream, report.text);
    }
  });
}

function allowAnd(kind: Job["kind"]): void {
  if (held.contains(document.activeElement)) viewer.perl.focus();
  held.hidden = true;
  putInLink(source(), true);
  start(kind);
}

/** An edit does not allow a program from a link: the reader may be taking something out of it. */
function edited(): void {
  finish(held.hidden ? "" : "not run");
  examples.value = "";
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => {
    putInLink(source(), held.hidden);
    if (held.hidden) start("compile");
  }, TYPING_PAUSE);
}

function load(program: string, isAllowed: boolean): void {
  clearTimeout(typingTimer);
  finish("not run");
  viewer.setPerl(program);
  examples.value = Object.keys(EXAMPLES).find((name) => EXAMPLES[name] === program) ?? "";
  output.replaceChildren();
  held.hidden = isAllowed;
  if (isAllowed) start("compile");
}

function loadFromLink(): void {
  let program: string | undefined;
  try {
    program = programInLink();
  } catch {
    load("", false);
    held.hidden = true;
    return say("the link is damaged");
  }
  load(program ?? EXAMPLES.Context, program === undefined || isOwnLink());
}

async function share(): Promise<void> {
  putInLink(source(), held.hidden);
  try {
    await navigator.clipboard.writeText(location.href);
    say("the link is copied");
  } catch {
    say("the link is in the address bar");
  }
}

const own = Object.assign(new Option("(your own)", ""), { disabled: true });
examples.append(own, ...Object.keys(EXAMPLES).map((name) => new Option(name)));
// As an edit, so that it can be undone.
examples.addEventListener("change", () => {
  const name = examples.value;
  const { perl } = viewer;
  if (!held.hidden) viewer.setPerl("");
  perl.dispatch({
    changes: { from: 0, to: perl.state.doc.length, insert: EXAMPLES[name] },
    selection: { anchor: 0 },
  });
  examples.value = name;
  allowAnd("compile");
});
byId("run").addEventListener("click", () => allowAnd("run"));
byId("allow").addEventListener("click", () => allowAnd("compile"));
byId("share").addEventListener("click", share);
stopButton.addEventListener("click", () => finish("stopped"));
addEventListener("hashchange", loadFromLink);
loadFromLink();
