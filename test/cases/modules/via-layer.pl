# A :via layer reads and writes through the layers below it, and comes off again.
use strict; use warnings;
package PerlIO::via::Numbered {
    sub PUSHED { print "PUSHED $_[1]\n"; bless { line => 0 }, shift }
    sub POPPED { print "POPPED\n" }
    sub FILL { my ($self, $below) = @_; my $line = <$below> // return undef; ++$self->{line} . " $line" }
    sub WRITE { my ($self, $text, $below) = @_; print {$below} "[$text]"; length $text }
}
open my $out, ">:via(Numbered)", "file" or die $!;
print $out "a\n";
binmode $out, ":pop";
print $out "b\n";
close $out;
open my $in, "<:via(Numbered)", "file" or die $!;
print <$in>;
close $in;
no warnings 'layer';
print open(my $never, ">:via(Absent)", "file") ? "opened" : "refused", " ", -s "file", "\n";
