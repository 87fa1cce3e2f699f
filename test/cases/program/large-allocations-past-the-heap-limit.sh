# One large allocation past a chosen limit ends in "Out of memory", or succeeds. V8 by itself would abort.
for program in 'my @a = split /,/, "a," x 8e6' 'my $s = "x" x 2e7; my @a = map uc $s, 1 .. 8' 'my $s = "x" x 2e8; $s =~ /y/'; do
  NODE_OPTIONS=--max-old-space-size=40 $PERL -e "$program" 2>&1 | grep -v '^Out of memory'
done
echo finished
