# -C decodes the standard streams, the arguments and opened files.
word=$(printf 'caf\303\251')
echo "$word" | $PERL -CS -lne 'print length, " ", uc'
$PERL -CA -le 'print length $ARGV[0], " ${^UNICODE}"' "$word"
$PERL -le 'print length $ARGV[0]' "$word"
echo "$word" > word.txt
$PERL -Ci -le 'open my $in, "<", "word.txt"; print length <$in>'
