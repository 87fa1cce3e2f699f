# Unless `(LIST) x N` is in list context, each item has scalar context.
sub w { print wantarray // 'void', ','; 1 }
my $string = (w(), w()) x 2;
(w(), w()) x 2;
print "true" if (w(), w()) x 2;
my @list = (w(), w()) x 2;
print "\n";

# An operator as a statement still marks its operand as a number.
my $digits = "3";
$digits + 0;
print $digits | "8", "\n";
