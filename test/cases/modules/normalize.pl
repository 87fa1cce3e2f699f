use strict;
use warnings;
use Unicode::Normalize qw(:all);

my $text = "\x{212b}a\x{301}\x{323}\x{fb01}\x{ac01}";
printf "%vx\n", $_ for NFC($text), NFD($text), NFKC($text), FCC($text), decompose($text), reorder($text), compose(NFD($text));
print join(" ", map { $_ // "maybe" } checkNFC("a\x{301}"), checkNFC("\xe1"), checkNFD("\xe1")), "\n";
print join(" ", getCombinClass(0x323), getComposite(0x61, 0x301), isExclusion(0x958), isSingleton(0x212b)), "\n";
