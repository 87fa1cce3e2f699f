# The directives that sprintf writes byte by byte, at the edges of each shortcut.
use strict; use warnings;
my @numbers = (0, 7, -7, 9.99, -0.5, -1.5, 99999, 1e9, 1999999999, -1999999999, 2e9, 4294967295, 4294967296,
    0.125, 2.5, -0.0004, 1234567.891, "42", "-3.25");
for my $format ("%#x", qw(%d %5d %-5d| %05d %-05d| %ld %i %+d %.3d %u %x %X %08x %-6x| %f %.0f %.2f %8.3f %-8.1f| %08.2f %.9f %+.1f %g)) {
    print "$format: ", join(' ', map { sprintf $format, $_ } @numbers), "\n";
}
for my $format ('%s', '%5s', '%-5s|', '%05s', '%.2s', '%5.0s', '%%%s%%', '%3$s%s') {
    no warnings;
    print "$format: ", join(',', map { sprintf $format, $_ } '', 'abc', 'abcdefg', 1.5, -3), "\n";
}
for my $size (19, 20, 21, 500, 511, 512, 1020, 1023, 1024, 1025, 3000, 5000) {
    my $text = 'ab' x ($size / 2) . 'c' x ($size % 2);
    my @results = (sprintf('<%s>', $text), sprintf('%s%s%d', $text, $text, 5), sprintf("%${size}d|", 1),
        sprintf("$text%-${size}s$text", 'x'), sprintf("%.${size}f", 1e300));
    print join(' ', $size, map { length() . '/' . unpack '%32C*', $_ } @results), "\n";
}
