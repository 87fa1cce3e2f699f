# What perl says while compiling code that is legal, but probably not what was meant.
use warnings;
$SIG{__WARN__} = sub { print "  $_[0]" =~ s/\(eval \d+\)/CODE/gr };
sub named { 1 }
while (my $code = <DATA>) {
    print $code;
    eval "no warnings 'once'; sub { $code; 1 }" or print "  died: $@" =~ s/ at \(eval.*/\n/sr;
}
close DATA;
print "contexts of eval\n";
my @a = (1);
eval '$a[0]';
my $scalar = eval '%a[0]';
my @list = eval '%a[0]';
__DATA__
$x = ${time} . @{shift} . $#{named} . ${other} . "${time}"
$x = ${time[0]} . ${keys{a}} . ${named[0]}
$x = rand + 4
$x = shift-1
$x = shift -1; $x = shift() + 1; $x = shift // 1; $x = time - 1
$x = defined /a/
exec 'true'; print 1
exec 'true'; die; exec 'true' or die; print 1
local ($x = 1); local pos; local $#x; 1
if ($x = <FH>) { 1 }
$x = readdir DH or last
print 1 unless $x = each %h
1 while $x = <FH>; if (defined($x = <FH>)) { 1 }
($x || $y) += 1
do { $x }++
($x, $y)[0] =~ s/a/b/
use 5.012; { use 5.010 } { use v5.36 }
{ use 5.012 } use 5.010
named $x /2
named $x / 2
package Other { sub one($) { } } BEGIN { *two = \&Other::one } two(1, 2)
use re 'eval'; BEGIN { $p = qq{^a(?{ 1; \x01 })}; "a" =~ /$p/ }
