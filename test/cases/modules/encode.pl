use strict;
use warnings;
use Encode qw(:all);

sub show { print join(" ", map { defined ? sprintf("%vx", $_) : "undef" } @_), "\n" }

for my $name (qw(UTF-8 UTF-16 UTF-16LE UTF-32BE latin1 latin-9 windows-1252 cp437 koi8-r MacRoman cp37 Shift_JIS euc-kr)) {
    my $octets = encode($name, "a\xe9\x{20ac}\x{416}\x{3042}\x{1f600}");
    print find_encoding($name)->name, " ", find_encoding($name)->mime_name // "-", " ";
    show($octets, decode($name, $octets));
}
show(decode("UTF-8", "a\xe9b\xe2\x82c\x80\x80\xed\xa0\x80"), decode("utf8", "\xed\xa0\x80"), decode("UTF-16", "\xff\xfea\0"));
print encode("ascii", "\xe9\x{263a}", $_), "\n" for FB_PERLQQ, FB_HTMLCREF, FB_XMLCREF, sub { "<$_[0]>" };

my $partial = "ab\xe2\x82";
show(decode("UTF-8", $partial, FB_QUIET), $partial);
my $converted = "caf\xe9";
print from_to($converted, "latin1", "UTF-8"), " ";
show($converted);

for my $mistake (
    sub { decode("UTF-8", my $bad = "\xff", FB_CROAK) },
    sub { encode("latin1", my $wide = "\x{100}", FB_CROAK) },
    sub { decode("latin1", "\x{100}") },
    sub { encode("no-such", "") },
) {
    eval { $mistake->() };
    print $@ =~ s/ at .*//sr, "\n";
}

Encode::define_alias(western => "cp1252");
print resolve_alias("Western"), " ", is_utf8(decode("ascii", "a")) ? "flagged" : "plain", "\n";

open my $out, ">:encoding(UTF-16)", \my $file or die;
print $out "\x{263a}\n" for 1, 2;
close $out;
open my $in, "<:encoding(UTF-16)", \$file or die;
show($file, <$in>);
