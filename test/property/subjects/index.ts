import { calls } from "./calls.ts";
import { containers, overloading, ties } from "./containers.ts";
import { destructors, handlers, magic, order, overloads } from "./effects.ts";
import { aliasing, context, destruction, numbers, strings } from "./expressions.ts";
import { large } from "./large.ts";
import { programs } from "./programs.ts";

/** Subjects about one area each. `npm test` tries a few programs of these. */
export const narrowSubjects = {
  numbers,
  strings,
  context,
  aliasing,
  destruction,
  programs,
  containers,
  ties,
  overloading,
  calls,
  large,
};

export const subjects = { order, magic, overloads, handlers, destructors, ...narrowSubjects };
