# goto may enter a do block where nothing before it in the expression is needed.
use warnings;
$SIG{__WARN__} = sub { print "warned: ", $_[0] =~ s/ at .*//sr, "\n" };
sub noisy { print "evaluated\n"; $_[0] }
print sub { goto A; ucfirst lc do { noisy(); A: "WORD" } }->(), "\n";
print sub { goto B; noisy(1) || do { B: "or" } }->(), "\n";
print sub { goto C; noisy(0) && do { C: "and" } }->(), "\n";
for my $jumps (1, 0) {
    print sub { goto D if $jumps; noisy(1) ? "then" : do { D: "else" } }->(), "\n";
}
print eval { goto E; noisy(1) + do { E: 2 } } // $@ =~ s/ at .*//sr, "\n";

# A computed jump has arrived once it is at its label, whatever other jumps lead into constructs.
my $where = "THERE";
eval { goto $where };
THERE: if ($where) { goto INSIDE } else { INSIDE: print "inside\n" }

# Of two labels with one name, that in the statement of the jump is meant.
{ TWICE: print "first\n" }
if ($where) { goto TWICE } else { TWICE: print "second\n" }
