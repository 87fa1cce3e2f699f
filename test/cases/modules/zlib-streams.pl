# Changing level, resuming after damage, limiting output and merging: what pako alone does not offer.
use strict; use warnings;
use Compress::Raw::Zlib;
use Digest::MD5 'md5_hex';
use IO::Compress::Gzip 'gzip';
use IO::Uncompress::Gunzip 'gunzip';

my $text = join " ", map { $_ * $_ % 977 } 1 .. 30_000;
for my $level (1, 6, 9) {
    my $deflater = Compress::Raw::Zlib::Deflate->new(-Level => $level, -AppendOutput => 1);
    my $packed = "";
    $deflater->deflate($text, $packed);
    $deflater->deflateParams(-Level => 10 - $level, -Strategy => Z_FILTERED);
    $deflater->deflate($text, $packed);
    $deflater->flush($packed);
    print "$level: ", length $packed, " ", md5_hex($packed), "\n";
}

my $deflater = Compress::Raw::Zlib::Deflate->new(-AppendOutput => 1);
my $packed = "";
$deflater->deflate("lost ", $packed);
$deflater->flush($packed, Z_FULL_FLUSH);
$deflater->deflate($text, $packed);
$deflater->flush($packed);

my $inflater = Compress::Raw::Zlib::Inflate->new(-AppendOutput => 1);
my ($head, $rest, $found) = (substr($packed, 0, 2), substr($packed, 4), "");
$inflater->inflate($head, $found);
print "sync: ", 0 + $inflater->inflateSync($rest), "\n";
print $inflater->inflate($rest, $found), ": ", $found eq $text ? "same" : "differs", "\n";

$inflater = Compress::Raw::Zlib::Inflate->new(-LimitOutput => 1, -CRC32 => 1);
my ($whole, $longest, $status) = ("", 0);
do {
    $status = $inflater->inflate($packed, my $piece);
    $whole .= $piece;
    $longest = length $piece if length $piece > $longest;
} while $status == Z_OK || $status == Z_BUF_ERROR;
print "limited: $status ", $longest < 10_000, " ", $inflater->crc32 == crc32($whole), "\n";

gzip \"first, ", \my $file;
gzip \"second", \$file, Merge => 1;
gunzip \$file, \my $merged, Strict => 1, MultiStream => 0;
print "$merged\n";
