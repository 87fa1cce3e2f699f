# bzip2 in pieces: the same bytes as perl's, trailing data left alone, and damage noticed.
use strict; use warnings;
use Compress::Raw::Bzip2;
use Digest::MD5 'md5_hex';

my $text = join " ", map { $_ * $_ % 9973 . "=" x ($_ % 7) } 1 .. 20_000;
my $packed = "";
my $writer = Compress::Raw::Bzip2->new(1, 1);
$writer->bzdeflate($_, $packed) for unpack "(a5000)*", $text;
$writer->bzclose($packed);
print length $packed, " ", md5_hex($packed), "\n";

my $reader = Compress::Raw::Bunzip2->new;
my ($back, $status, $rest) = ("");
$status = $reader->bzinflate($rest = $_, $back) for unpack "(a4000)*", "${packed}tail";
print "$status, $rest, ", $back eq $text ? "same" : "differs", "\n";

substr($packed, 2000, 1) ^= "\x10";
print Compress::Raw::Bunzip2->new->bzinflate($packed, $back), "\n";
