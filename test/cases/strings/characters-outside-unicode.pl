# Changing their case warns even without `use warnings`, and %c pads a wide character by its bytes.
$SIG{__WARN__} = sub { print $_[0] };
my @same = (lc "a\x{d800}", uc "\x{110000}", ucfirst "\x{dfff}", lcfirst "a\x{d800}", uc "\x{d0000}");
{ no warnings; @same = lc "\x{d800}" }
print join(' ', map length, sprintf('%4c', 0x100), sprintf('%-5c', 0x2000), sprintf('%4c', 200)), "\n";
print length sprintf("\x{100}%4c", 200), "\n";
