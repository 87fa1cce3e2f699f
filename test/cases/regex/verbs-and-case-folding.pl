use strict;
use utf8;
use feature qw(say fc);
our $REGMARK;

say "aaabd" =~ /a+(*PRUNE)b(?:c|d)/ ? $& : "no";
say join ",", '"a b" c d' =~ /"[^"]*"(*SKIP)(*FAIL)|\w/g;
say "aab ac" =~ /a+(*COMMIT)c/ ? $& : "no";
say "abd" =~ /^(?:a+(*THEN)ab|\w+)/ ? $& : "no";
say "abc" =~ /(a(*ACCEPT)b)c/ ? "$& $1" : "no";
say "y" =~ /x(*MARK:ex)|y(*MARK:why)/ ? $REGMARK : "no";

say join "", map { $_ ? 1 : 0 } scalar("STRASSE" =~ /^straße$/i), scalar("ﬁn" =~ /^FIN$/i),
    scalar("ς" =~ /Σ/i), scalar("\x{212a}" =~ /k/i), scalar("\x{212a}" =~ /k/iaa), fc("ß") eq "ss";
say join "", map { "Ω" =~ $_ ? 1 : 0 } qr/\p{Greek}/, qr/\p{Lu}/, qr/\P{L}/, qr/\p{Script=Latin}/;

"on 2024-05" =~ /(?<year>\d+)-(?<month>\d+)(?<day>-\d+)?/;
say join " ", map({ "$_=$+{$_}" } sort keys %+), "[@-]", "[@+[0 .. 2]]", scalar keys %-;
