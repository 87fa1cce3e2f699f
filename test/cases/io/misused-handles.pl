use strict;
use warnings;
no warnings 'once';
$SIG{__WARN__} = sub { print $_[0] =~ s/ at \S+ line \d+.*//r };

print NEVER 'x' or print "$!\n";
open my $in, '<', '/dev/null' or die $!;
print $in 'x';
close $in;
my $line = <$in>;
print close($in) ? "closed\n" : "$!\n";
print tell($in), "\n";
open my $out, '>', '/dev/null' or die $!;
$line = <$out>;
print fileno($out) > 2 ? "has a descriptor\n" : "has none\n";
open my $missing, '<', "/no/such\n" or print $! + 0, " $!{ENOENT} $!{EACCES}\n";
open $missing, '<', "/dev/null\0x" or print "$!\n";
open $missing, '<', '/dev/null/x' or print "$!\n";
-e '/dev/null/x' or print "$!\n";
readdir $in;
for my $action (sub { open my $h, '<>', 'x' }, sub { my $h; print $h 1 }, sub { read $out, $line, -1 }) {
    eval { $action->() };
    print $@ =~ s/ at \S+ line \d+.*//r;
}
