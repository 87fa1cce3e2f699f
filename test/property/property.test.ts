// PROPERTY_SEED and PROPERTY_COUNT explore beyond the samples that every run tries.
import { describe, expect, test } from "vitest";
import { disagreements, hasReferencePerl } from "./compare.ts";
import { subjects } from "./subjects.ts";

const seed = Number(process.env.PROPERTY_SEED ?? 1);
const count = Number(process.env.PROPERTY_COUNT ?? 200);

describe.skipIf(!hasReferencePerl())("random programs agree with perl 5.36, if installed", () => {
  test.each(Object.entries(subjects))(
    "%s",
    (_name, subject) => expect(disagreements(subject, seed, count)).toEqual([]),
    120_000,
  );
});
