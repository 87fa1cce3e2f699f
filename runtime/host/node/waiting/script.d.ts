/** A file with all that it imports, as the text of a script for a thread: see src/build/scripts.ts. */
declare module "*?script" {
  const text: string;
  export default text;
}
