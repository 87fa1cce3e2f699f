# The templates that pack and unpack run without parsing them first, and their near misses.
use strict; use warnings;
$SIG{__WARN__} = sub { print "warning: ", $_[0] =~ s/ at .*//sr, "\n" };
sub show { join ',', map { defined ? s/([^ -~])/sprintf '\\%o', ord $1/ger : 'undef' } @_ }
my $bytes = "\x81\xfe ab \0cd\0\xff\x7f\t ";
for my $template ('', 'C', 'c2', 'n N', 'v V', 's s> s<', 'l> L', 'i I', 'C*', 'n*', 'N9', 'C0 C', 'x2 a3', 'x* C', 'x14 C', 'x15',
    'x3N', 'x12 N', 'A6 A*', 'x2 A5', 'Z* Z* a', 'x2 Z7 C', 'x10 Z* C', 'a0 a99 a', 'N2 x', 'n!', 'C/a', 'n>', ' n', 'n 2', 'a*2', 'C[2]') {
    print "'$template': ", show(eval { unpack $template, $bytes }), ' | ', show(scalar eval { unpack $template, $bytes }),
        $@ ? " $@" =~ s/ at .*//sr : '', "\n";
}
print show(unpack 'C*', $bytes x 2), "\n";
for my $case (['C2 c2', 0, 255, -128, 127], ['C', 256], ['c', 128], ['C', -1], ['C', 255.5], ['n v', 65537, -2], ['N V', 2**32 + 5, -1.9],
    ['s> l< L>', -2, -3, 4e9], ['N*', 1, 2], ['n*'], ['n3', 1], ['N', '12'], ['N', undef], ['a3 A3 Z3', 'x', 'y', 'z'],
    ['a2 A2 Z2 Z0 Z', ('long') x 5], ['a* A* Z*', 'p', 'q ', ''], ['x x2 x* x0 C', 1], ['a', 5], ['a2 a2', 'ab']) {
    my ($template, @values) = @$case;
    print "'$template': ", show(pack $template, @values), "\n";
}
print join(' ', map { length pack("A$_ N", 'x', 1), } 1019 .. 1026), ' ', length(pack 'N*', 1 .. 300), "\n";
print show(map { pack $_, 'a1F' } 'H', 'H*', 'h*', 'H5'), ' ', show(map { pack $_, '101100111' } 'B*', 'b*', 'B3'), "\n";
print join(' ', map { show(pack 'w', $_) . '=' . unpack 'w', pack 'w', $_ } 0, 127, 128, 1.9, 2**31 - 1, 2**31, 2**42 - 1, 2**42), "\n";
