/** The cases that are about Unix, and so are not run on Windows. Nor are those that are shell scripts. */
export const CASES_ABOUT_UNIX = new Set([
  // They start sh, or a utility such as kill, cat or sort.
  "io/child-processes",
  "io/child-reopens-standard-output",
  "io/ignored-signal-is-inherited",
  "io/process-details",
  "io/signal-in-backticks",
  "io/status-of-any-signal",
  "io/two-way-pipes",
  "modules/open2-handle-not-closed-at-scope-exit",
  "modules/what-libraries-rely-on",
  "program/recursion-100000-deep",
  // They print sizes, offsets or layers, which text mode changes.
  "io/append-log-select-autoflush",
  "io/encoding-layers-and-wide-print",
  "io/handle-methods",
  "io/layers",
  "io/lexical-handles-close",
  "lifetime/named-sub-eval-does-not-hold-lexicals",
  "modules/open-pragma-keeps-layers",
  "modules/via-layer",
  // They use Unix's paths, links, errors, accounts or signals.
  "io/files-and-directories",
  "io/misused-handles",
  "io/path-names",
  "modules/config-working-builtins",
  "modules/posix",
  "modules/sigaction-mask-and-flags",
]);
