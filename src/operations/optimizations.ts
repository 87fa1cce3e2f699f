// Every way in which compiled code departs from the general translation. Each has a name, by which
// `PL2JS_OPTIMIZE=-NAME` turns it off, and an assumption that analysis proves or a guard checks.

interface Optimization {
  does: string;
  assumes: string;
  /** What analysis proves, or what is checked while the program runs. */
  basis: { proof: string } | { guard: string } | { proof: string; guard: string };
}

export const OPTIMIZATIONS = {
  "plain-variables": {
    does: "Makes a `my` scalar a JavaScript variable, not a cell.",
    assumes: "Nothing aliases the variable.",
    basis: {
      proof: "Each of its uses only reads it or assigns to it, and no string eval sees it.",
    },
  },
  "slot-variables": {
    does: "Under `run`, gives a `my` scalar its cell only once something needs it.",
    assumes: "Until then, only its own call of its own sub can reach it.",
    basis: {
      proof: "No inner sub names it.",
      guard: "A sub that is lent its value, and needs the alias, makes the cell and hands it back.",
    },
  },
  parameters: {
    does: "Under `run`, has the call copy a sub's first arguments into its variables.",
    assumes: "The sub does nothing before it copies them.",
    basis: { proof: "Those are its first statements." },
  },
  "expanded-operators": {
    does: "Under `run`, writes the common case of an operator where it is used.",
    assumes: "The operands are plain numbers or strings.",
    basis: { guard: "Any other operand gets the runtime's function." },
  },
  "native-numbers": {
    does: "Uses JavaScript's own `+`, `<` and `++`, and counts through a range without a list.",
    assumes: "The operands are integers far below 1e15.",
    basis: { proof: "They start small, and move only in small steps." },
  },
  "early-operands": {
    does: "Reads an operand where it stands, not when its operator runs.",
    assumes: "No later operand changes it.",
    basis: {
      proof: "The later ones write nothing and call nothing, or nothing else can reach it.",
      guard: "An element stays an alias once the program has a tie, an overload or a warning hook.",
    },
  },
  "quiet-statements": {
    does: "Leaves out a statement's `at(line)`.",
    assumes: "Nothing can ask for its line, and no temporaries wait to be freed.",
    basis: { proof: "Neither it nor the statement before it can warn, die or run other code." },
  },
  "field-sites": {
    does: "Remembers where a constant key was found in a hash.",
    assumes: "The next hash has the key in the same place.",
    basis: { guard: "The key in that place is compared." },
  },
  "frameless-calls": {
    does: "Answers for a sub that only returns a literal or a field, without calling it.",
    assumes: "The call would run no other code.",
    basis: {
      proof:
        "That is all that it does when it is given only an object in which the field is defined.",
      guard: "The invocant is an ordinary hash, and the field is defined and not tied.",
    },
  },
  "copied-arguments": {
    does: "Passes an array's values, not aliases, to a sub that is written in TypeScript.",
    assumes: "The sub only copies its arguments.",
    basis: { guard: "The sub that the name stands for is asked at each call." },
  },
  "paired-assignment": {
    does: "Makes a list assignment one store for each target, without lists.",
    assumes: "No target depends on what is assigned.",
    basis: { proof: "The targets are variables, or elements whose subscripts have no effects." },
  },
  "keyed-sort": {
    does: "Works out each item's sort key once.",
    assumes: "Working out a key changes nothing.",
    basis: { guard: "The attempt is given up before it can warn, die or call anything." },
  },
  "fused-arithmetic": {
    does: "Computes `($a * $b + $c) % $m` and the like without a 64-bit intermediate.",
    assumes: "The operands are integers of 40 bits at most.",
    basis: {
      proof: "Evaluating the operands changes nothing.",
      guard: "Any other operand gets the separate operators.",
    },
  },
  "edited-strings": {
    does: "Holds a string that is changed in parts as bytes.",
    assumes: "It has no character above 255.",
    basis: { guard: "Any other string is edited as a string." },
  },
  "local-loop-exits": {
    does: "Leaves out the code with which a loop catches `next` and `last` from a sub.",
    assumes: "No sub leaves the loop.",
    basis: {
      proof: "The loop has no label, and its file has no such exit.",
      guard: "One from another file is an error.",
    },
  },
  "no-counting": {
    does: "Stops counting references when the main code starts.",
    assumes: "Nothing can notice when something is freed.",
    basis: { proof: "Nothing is ever blessed, tied, weakened or opened, or compiled later." },
  },
  "lazy-subs": {
    does: "Under `run`, turns a module's subs into JavaScript when they are first called.",
    assumes: "A sub compiles the same then as when its file was read.",
    basis: {
      proof: "Its globs and constants are kept from then, and its variables stay the same.",
    },
  },
} satisfies Record<string, Optimization>;

export type OptimizationName = keyof typeof OPTIMIZATIONS;

export type Optimizations = Readonly<Record<OptimizationName, boolean>>;

const NAMES = Object.keys(OPTIMIZATIONS) as OptimizationName[];

/** The names in a value of `PL2JS_OPTIMIZE` that turn nothing off. */
export function unknownOptimizations(setting: string): string[] {
  if (/^(?:|on|off)$/.test(setting)) return [];
  return setting.split(",").filter((word) => !NAMES.some((name) => word.trim() === `-${name}`));
}

/** `setting` is `off`, or names to turn off as in `-keyed-sort,-lazy-subs`. */
export function optimizationsFor(setting: string = ""): Optimizations {
  const refused = setting.split(",").map((word) => word.trim());
  const entries = NAMES.map((name) => [name, setting !== "off" && !refused.includes(`-${name}`)]);
  return Object.fromEntries(entries) as Optimizations;
}
