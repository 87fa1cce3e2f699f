# A pattern in frequent use moves to an automaton, and gives the same matches before and after.
use strict; use warnings;
sub outcome {
    my ($subject, $pattern) = @_;
    return 'no' unless $subject =~ $pattern;
    return join '|', map { $_ // 'undef' } $&, @{^CAPTURE}, $-[0], $+[-1], $+, $^N;
}
my @cases = (
    [qr/^(\d+)(?:\.(\d+))?$/, '12', "1.5\n", '1.', "1\n\n", ''],
    [qr/^(.*):(.+)/,          'a:b', 'a:b:', 'a:b:c', ':'],
    [qr/(?:(a)b)+/,           'abac', 'ababa', 'xa'],
    [qr/^(?:"([^"]*)"|([^,]*))(?:,|$)/, '"a",b', '"a"b,', ','],
    [qr/\b(\w)(\w*?)\b/,      ' ab', '-', "\x{3b1}\x{3b2} ", "\x{1d400}a"],
    [qr/^((a)|(b))+$/,        'ab', 'ba', 'abc'],
    [qr/(?<!a)(b)(?=c)()/,    'abc', 'bbc', 'b'],
    [qr/^(x*)(y?)$/m,         "a\n", "a\nxy", "\n"],
    [qr/\?(.*)/,              'a?b?c', '?', "a?b\n?c", 'no'],
    [qr{\B/(\d+)$},           '/1 /22', '//' . 7 x 40, '/a', "/1\n"],
    [qr/ab(c*)/,              'aabccab', 'ab', 'ba'],
    [qr/(\w+)=/,              'ab cd=', 'ab', "\x{100}b c=", '=' ],
    [qr/=(\s*)(\w+)/,         'a= b', '==c', '=' . ' ' x 50 . 'z'],
);
binmode STDOUT, ':utf8';
for my $case (@cases) {
    my ($pattern, @subjects) = @$case;
    my %seen;
    $seen{ join '  ', map { outcome($_, $pattern) } @subjects }++ for 1 .. 700;
    print "$pattern ", join(' BUT ALSO ', keys %seen) =~ s/\n/\\n/gr, "\n";
}
