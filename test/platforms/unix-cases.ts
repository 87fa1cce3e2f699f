/** The cases that are about Unix, and so are not run on Windows. Nor are those that are shell scripts. */
export const CASES_ABOUT_UNIX = new Set<string>([]);
