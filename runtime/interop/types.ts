/* eslint-disable @typescript-eslint/no-explicit-any -- Perl gives its values no static types. */

/** A Perl sub or method. A plain call is in scalar context. */
export interface PerlSub {
  (...args: any[]): any;
  /** Calls it in list context. */
  list(...args: any[]): any[];
}

/** A package, with its class methods. */
export type PerlPackage = Record<string, PerlSub>;

/** A blessed object, with its methods. Disposing of it lets `DESTROY` run. */
export type PerlObject = Record<string, PerlSub> & { dispose(): void };
