# Globs, handles and other packages' variables are possible typos too; perl's own names are not.
use warnings;
use List::Util ();
my @seen;
BEGIN { $SIG{__WARN__} = sub { push @seen, $_[0] } }
*assigned = sub { 1 };
*called = sub { 1 };
called();
*sorter = sub { 0 };
my @sorted = sort sorter 1, 2;
open ONCE, '<', $0;
open TWICE, '<', $0;
close TWICE;
$Never::Loaded::flag = 1;
my $text = "@DB::args @Some::ISA";
*{"spelled"} = \1;
$text = $spelled;
print sort @seen;
