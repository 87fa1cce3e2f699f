/** The Perl half of a PSGI server, from the root of the package. */
export const ADAPTER = "src/psgi/perl/PL2JS/PSGI.pm";
