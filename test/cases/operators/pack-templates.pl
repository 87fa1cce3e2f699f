sub show { print join(" ", map { defined ? sprintf("%vx", $_) : "undef" } @_), "\n" }
show pack("A4 Z3 a2 n v N", "ab", "xyzzy", "", 258, 258, -2);
show pack("(s> l<)2 q> f> d>", 1 .. 4, -1, 1.5, 0.1);
show pack("n/a* w2 B5 h3", "hello", 300, "36893488147419103232", "10101", "a1f");
show pack("a x!4 a \@7 a X2 x[N]", qw(a b c));
show pack("U2", 0x100, 0x41), pack("C0U", 0x100), pack("a W", "\xe9", 300);
print pack("u", "uuencoded text"), unpack("u", pack "u", "round trip"), "\n";
print join(",", unpack("(C/a)* .", "\x02ab\x01c")), "\n";
print join(",", unpack("%32C* \@0 %8b* X2 s>", "\xff\xfe\x01")), "\n";
print join(",", unpack("U0C*", "\x{20ac}"), unpack("Q j", "\xff" x 16)), "\n";
print scalar(unpack("n n", "\0\1\0\2")), "\n";
for my $template ("a/", "(a", "y", "s<>", "x9") {
    eval { my @values = unpack $template, "1" };
    print $@ =~ s/ at .*//r;
}
