use strict;
use warnings;
sub show { print scalar(@_), ": ", join("|", map { $_ // "undef" } @_), "\n" }
my $space = " ";
for my $limit (0, -1, 1, 2, 9) {
    show split " ", "  a b\t c \n", $limit;
    show split $space, " a b ", $limit;
    show split / /, " a  b ", $limit;
    show split /\s+/, " a  b ", $limit;
    show split /[,;]/, ",a;;b,,", $limit;
    show split //, "abc", $limit;
    show split /(-)|,/, "a-b,c-", $limit;
    show split /^/, "a\nb\n", $limit;
    show split /\s*/, " a bc ", $limit;
    show split /(?=b)/, "babb", $limit;
    show split /$/m, "a\nb\n", $limit;
    show split " ", "  ", $limit;
    show split /,/, "", $limit;
}
show split "|", "a|b";
show map { sprintf "%vx", $_ } split //, "a\x{1F600}\x{100}";
show map { sprintf "%vx", $_ } split " ", "a\x{2003}b\xa0c";
"kept" =~ /(e)/;
show split(/(b)/, "abc"), $1;
my ($first, $second, $third) = split /,/, "a,,";
show $first, $second, $third;
{
    use re "/i";
    my $separator = "x";
    show split $separator, "aXb";
}
