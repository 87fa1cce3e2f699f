# A sub that only copied its arguments gives way to one that writes to them.
use List::Util "sum";
my @numbers = ( 1, 2 );
for my $round ( 1, 2 ) {
    print scalar sum(@numbers), " @numbers\n";
    *sum = sub (@) { $_++ for @_; "replaced" };
}
