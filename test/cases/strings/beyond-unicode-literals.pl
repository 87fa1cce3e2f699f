# Literals keep characters that JavaScript has no place for, in built output and from the cache.
no warnings;
my $first = chr 0x200000;
my $string = "a\x{110000}\x{D1234}\x{7fffffffffff}b";
print join(" ", map { sprintf "%x", ord } $first, split //, $string), "\n";
print $string =~ /\x{110000}/ ? "found" : "lost", "\n";
(my $changed = $string) =~ tr/\x{110000}/\x{120000}/;
printf "%x\n", ord substr $changed, 1;
