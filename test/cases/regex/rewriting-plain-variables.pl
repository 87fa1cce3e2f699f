# s/// and tr/// as statements on variables that need no cell.
use strict; use warnings;
$SIG{__WARN__} = sub { print "warning: $_[0]" =~ s/ at .*/./r };
sub tidy { my ($text) = @_; $text =~ s/^\s+//; $text =~ tr/a-z/A-Z/; $text =~ s/(\d)/<$1$text>/g; return $text }
print join('|', map { tidy($_) // 'undef' } ' a1', 2.50, '', undef), "\n";
my $name = 'outer';
{ (my $name = "a $name") =~ s/a/$name/; print "$name\n" }
my $copy;
($copy = $name) =~ tr/a-z//cd;
($copy = $copy . '!') =~ s/(.)$/$1$1/;
print "$copy $name $1\n";
my @words = qw(ab cb);
for my $word (@words) { $word =~ s/b/x/; $word =~ tr/a/y/ }
print "@words\n";
print eval { for my $word ('literal') { $word =~ s/l/L/; 1 } 1 } ? "changed\n" : $@ =~ s/ at .*//r;
my $kept = 'aa';
eval { $kept =~ s/a/die "stopped\n"/ge; 1 } or print "$kept $@";
my $counter = 'n';
my $grow = sub { $counter =~ s/$/n/; return };
$grow->() for 1 .. 2;
print "$counter\n";
sub unmatched { my $reference = shift; $reference =~ s/nothing//; return ref $reference }
print unmatched([]), "\n";
sub counted { my $text = shift; $text =~ s/a//g }
print counted('banana'), "\n";
for my $round (1, 2) { my $count = 10 * $round; $count =~ s/0/x/ if $round > 1; $count++; print "$count\n" }
