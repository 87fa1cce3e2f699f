// What evaluating a piece of Perl may do besides giving a value, as a set of bits.

export type Effects = number;

export const Effect = {
  none: 0,
  /** Reads or writes something that may be tied, or follows a reference that may be overloaded. */
  ties: 1,
  /** May warn or die, or run an overloaded operator, a `%SIG` hook or a destructor. */
  hooks: 2,
  /** Runs Perl code of which nothing is known. */
  calls: 4,
  /** Changes a variable or an element that something else could be an alias for. */
  writes: 8,
  /** Sets `$1` and its kin. */
  matches: 16,
  /** Leaves the expression, as `return` and `die` do. */
  jumps: 32,
  /** Gives something that lives until the statement ends. */
  temporaries: 64,
  /** Leaves something for the end of the scope, as `my` and `local` do. */
  scopes: 128,
  /** Assigns to a variable that has no cell. */
  assigns: 256,
} as const;

/** What is assumed of any code that is not known. It restores the match and the scope itself. */
export const ANYTHING: Effects =
  Effect.ties | Effect.hooks | Effect.calls | Effect.writes | Effect.temporaries;

/** Code with none of these runs no other Perl code, and so needs no line number. */
export const NOTICEABLE: Effects = ANYTHING;

/** Code with one of these may change any variable that is not private. */
export const CHANGING: Effects = Effect.calls | Effect.writes;
