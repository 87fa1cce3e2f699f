/** A guess from the text at whether a program may run for long enough to repay tuning V8. */
export function mentionsLoops(source: string): boolean {
  return /\b(?:for|foreach|while|until)\b/.test(source);
}
