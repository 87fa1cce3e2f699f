// A few of the random programs. `npm run fuzz` tries more.
import { afterAll, describe, expect, test } from "vitest";
import { Comparison, hasReferencePerl } from "./compare.ts";
import { narrowSubjects } from "./subjects/index.ts";

const PROGRAMS = 30;

describe.skipIf(!hasReferencePerl())("random programs agree with perl 5.36, if installed", () => {
  const comparison = new Comparison();
  afterAll(() => comparison.close());

  test.each(Object.entries(narrowSubjects))("%s", async (_name, subject) => {
    comparison.setAside = 0;
    for (let seed = 1; seed <= PROGRAMS; seed++)
      expect(await comparison.check(subject, seed)).toBeUndefined();
    expect(comparison.setAside).toBeLessThan(PROGRAMS / 4);
  });

  test("a difference on standard error is found, and shrunk", async () => {
    const grammar = {
      program: ["‹step› ‹step› ‹step› ‹step›"],
      step: ["‹step› ‹step›", "if (1) { ‹step› }"],
      "step.leaf": ["", "print 1;", "warn $^X =~ /pl2js/ ? qq(ours\\n) : qq(perl\\n);"],
    };
    expect(await comparison.check({ prelude: "", grammar, depth: 4 }, 1)).toEqual({
      source: grammar["step.leaf"][2],
      perl: "perl\n",
      optimised: "ours\n",
      unoptimised: "ours\n",
    });
  });
});
