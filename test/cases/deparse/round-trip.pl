# Each sub gives what it gave before, once it has been deparsed and compiled again.
use strict;
use warnings;
no warnings 'ambiguous';
use feature qw(say state);
use B::Deparse;

sub pair : prototype(\@$) { "@{ $_[0] }|$_[1]" }
sub late;
sub length { 'mine' }
our ($total, %table) = (5, key => 'value');

my @subs;
@subs = (
    sub { my @list = (1, 2); pair(@list, @list) },
    sub { my @list = (7, 8); late(@list) },
    sub { main::length('abc') . CORE::length('abc') },
    sub { my $total = 1; $total + $main::total },
    sub { my ($x, @x) = ('s', 1, 2); "${x}[0] $x[0] ${x}::y $x\->[0] @x[0,1] @{[ scalar @x ]} \U$x\E\u$x $#x" },
    sub { my $class = 'a'; my @i = (1, 2); join ',', 'ab' =~ /^${class}[b]$/, '2' =~ /^${\ $i[0 + 1]}$/ },
    sub { my $text = 'a.b/c'; $text =~ s{\Q.\E(\w)/}{<\u$1>}; $text =~ s/(c)/ord($1) . '\/'/e; $text },
    sub { "a\n" =~ / a  # a comment with $dollars
                     \n /x },
    sub { (my $text = 'a-z\\') =~ tr/a\-\\/1-3/; $text },
    sub { q!'"[{(<\\! . "\t\0\x7f\xe9\$\@" . sprintf '%vd', "\x{100}" },
    sub { uc "\N{U+e9}" eq "\xc9" ? 'characters' : 'bytes' },
    sub { my $n = 2; join ',', -$n**2, (-$n)**2, - -$n, 2**-$n, 1 - ($n - 3), !$n + 1, ($n, 1) x 2, $n * 2 x 2 },
    sub { join ',', 0.1 + 0.2, 1e100, 18446744073709551615, 1 / 3, 9**9**9, 1_000 },
    sub { use integer; my $n = 7; $n / 2 . ' ' . 7 / 2 },
    sub { my %h = map { +"k$_" => 1 } 1, 2; join ',', sort(keys %h), map +{ n => $_ }->{n}, 3 },
    sub { my ($first, $second) = split /,/, 'a,b,c'; my $count = () = 'aaa' =~ /a/g; "$first$second$count" },
    sub { my %h = (time => 1); exists $h{ +time } ? 'called' : $h{time} },
    sub { my $out = ''; OUTER: for my $i (1 .. 3) { for (1 .. 3) { next OUTER if $_ > $i; $out .= $_ } } $out },
    sub { my $i = 0; do { $i++ } until $i > 2; { last if $i; $i = 0 } $i },
    sub { unless (my $found = 4 + @_) { 'no' } },
    sub { if (!0 + @_) { 'yes' } },
    sub { state $calls = 10; my sub twice { 2 * shift } twice($calls) },
    sub { local $total = 6; local @table{qw(a b)} = (1, 2); $total + keys %table },
    sub { open my $handle, '>', \my $buffer; print {$handle} -1, (2) x 2; printf $handle '%s', 3; $buffer },
    sub { eval { die { code => 3 } }; "$@->{code}" . eval '$total' },
    sub { use feature 'signatures'; sub ($x, $y = $x + 1, @) { "$x$y" }->(1) },
    do { use feature 'signatures'; sub ($x = 4, %rest) { $x . keys %rest } },
    do { use bigint; sub { 2**70 + 1 } },
    sub { <<"TEXT" . 'after' },
here: $table{key}
TEXT
);
{ no warnings; eval 'sub late ($) { "@_" }' }

# Perl's own B::Deparse gets some of these wrong, so under perl the subs run as they were written.
my $deparses = $INC{'B/Deparse.pm'} =~ m{^/pl2js/};
for my $sub (@subs) {
    my $text = B::Deparse->new->coderef2text($sub);
    $sub = do { no strict; no warnings; no feature; eval "sub $text" } || die "$@$text" if $deparses;
    say $sub->() =~ s/([^ -~])/sprintf '<%x>', ord $1/ger;
}
