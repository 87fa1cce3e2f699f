use strict;
use warnings;
sub InVowels { "61\n65\n69\n6f\n75\n" }
sub IsConsonant { "+utf8::Lower\n-main::InVowels\n&utf8::ASCII\n" }
print "education" =~ s/\p{IsConsonant}/_/gr, "\n";
print eval { "a" =~ /\p{IsMissing}/ } // $@ =~ s/ at .*//r;
print "\x{3b1}\x{416}9" =~ /^\p{Greek}\p{Lu}\P{L}$/ ? "scripts\n" : "none\n";
print "stra\xdfe" =~ /^STRASSE$/iu ? "folded\n" : "unfolded\n";
print "\xe9" =~ /\w/ ? "word" : "byte", " ", "\xe9" =~ /\w/u ? "word" : "byte", "\n";
printf "%vx\n", "\N{greek:Sigma}\N{EURO SIGN}";
{
    use charnames ":full", ":alias" => { SMILE => "WHITE SMILING FACE", PRIVATE => 0xE000 };
    printf "%vx\n", "\N{SMILE}\N{PRIVATE}";
    print charnames::viacode(0x20AC), " ", charnames::vianame("SMILE"), "\n";
}
{
    BEGIN { $^H{charnames} = sub { lc shift } }
    print "\N{LOUD}\n";
}
