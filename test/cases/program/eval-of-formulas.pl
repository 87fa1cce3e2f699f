# Evals that differ only in their numbers share their code, and must not show it.
use strict;
use warnings;
$SIG{__WARN__} = sub { print "warning: $_[0]" };
sub show {
    my @result = eval $_[0];
    (my $error = $@) =~ s/,? (near|at EOF).*//s;
    print "$_[0] => [@result] $error\n";
}
show($_) for "1+2*3", "4+5*6", "(1 + 2) * 3", "-2**2", "(-2)**2", "2**3**2", "7/2", "-7%3", "7 % (-3)",
    "1.50*2", "0.1+0.2", "99999999999999*99999", "123456789012345678+1", "010+1", "1/0", "5%0", "3/(2-2)",
    "1.2.3+1", "1..3", "1 .5", "(1+2", "1+", "()", "2- -3", "((4))", "-(-(5))", "1.+2", "1e3+1";
printf "%g\n", eval "-0.0";
{
    use integer;
    print join(" ", map { eval "$_/2" } 7, -7, 9.9), "\n";
}
{
    use overload;
    BEGIN { overload::constant(integer => sub { $_[1] * 10 }) }
    print eval("1+2"), "\n";
}
sub keeps_arguments { my $sum = eval "1+2"; "$sum @_" }
print keeps_arguments("a", "b"), "\n";
