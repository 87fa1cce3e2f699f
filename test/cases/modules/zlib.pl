use strict;
use warnings;
use Compress::Raw::Zlib;

my $text = join " ", map { $_ * $_ % 977 } 1 .. 20000;
for my $options ([], [-Level => 1], [-Level => 9, -WindowBits => WANT_GZIP], [-WindowBits => -15, -Strategy => Z_FILTERED]) {
    my $deflater = Compress::Raw::Zlib::Deflate->new(-AppendOutput => 1, @$options);
    my $packed = "";
    $deflater->deflate($_, $packed) for unpack "(a5000)*", $text;
    $deflater->flush($packed);

    my $inflater = Compress::Raw::Zlib::Inflate->new(-AppendOutput => 1, -WindowBits => {@$options}->{-WindowBits} // MAX_WBITS);
    my ($plain, $status) = ("");
    $status = $inflater->inflate($_, $plain) for unpack "(a7)*", $packed;
    print join(" ", length $packed, crc32($packed), adler32($packed), $status, $plain eq $text), "\n";
}

my $inflater = Compress::Raw::Zlib::Inflate->new;
my $status = $inflater->inflate(my $junk = "not compressed", my $output);
print $status + 0, " $status: ", $inflater->msg, "\n";
