# s///g done in bulk or byte by byte: its count, the last match, and substitutions inside it.
use strict; use warnings;
my $text = 'ab, cd,ef ' x 8;
for my $replacement ('', '-', '$&') {
    my $count = (my $copy = $text) =~ s/,/$replacement/g;
    print "$count $copy\n";
}
{ my $count = (my $copy = $text) =~ s/,//g;     print "$count $-[0] $copy\n" }
{ my $count = (my $copy = $text) =~ s/,/;/g;    print "$count $-[0] $copy\n" }
{ my $count = (my $copy = $text) =~ s/, ?/:::/g; print "$count $-[0] $copy\n" }
{ (my $copy = $text) =~ s/(\w)(\w)/\$1/g;  print "$1$2 $-[2] $copy\n" }
{ (my $copy = $text) =~ s/(\w)\w*/x/g;     print "$1 [$'] $copy\n" }
{ (my $copy = $text) =~ s/\w*/-/g;         print "$-[0] $copy\n" }
{ my $copy = $text; utf8::upgrade($copy); $copy =~ s/ /\xe9/g; print utf8::is_utf8($copy), ' ', length $copy, "\n" }
print $text =~ s/(\w+)/'<' . ($1 =~ s{(.)}{[$1]}gr) . '>'/ger, "\n";
print $text =~ s/(\w+)/my $word = $1; eval { $word =~ s{(.)}{$1 eq 'd' ? die : 'z'}ge }; $word/ger, "\n";
my $long = join '', map { 'x' x ($_ % 9 ? $_ % 30 : 250) . $_ } 1 .. 900;
for my $result ($long =~ s/(\d+)/<$1>/gr, $long =~ s/(\d+)/$1 == 500 ? "\x{100}" : 'y' x ($1 % 300)/ger) {
    print length $result, ' ', unpack('%32W*', $result), ' ', index($result, 'x', 30000), "\n";
}
