# A program comes from a file, standard input or the middle of other text, with switches of its own.
echo 'print "$0 @ARGV\n"' | $PERL - one two
echo 'print __FILE__, "\n"' | $PERL
printf '#!/usr/bin/perl -wl -s\nprint "$^W $size $loud @ARGV";\n' > shebang.pl
$PERL shebang.pl -size=3 -loud -- -rest
printf '#!perl -p\ns/a/b/; # comment\n\n=pod\n\nText\n' > loop.pl
echo banana | $PERL loop.pl
printf '#!perl -n\nprint $_, <DATA>;\n__END__\ndata\n' > data.pl
echo line | $PERL data.pl
printf 'Dear reader,\n#!perl -l\nprint __LINE__;\n__END__\nBye\n' > letter.txt
$PERL -x letter.txt
$PERL absent.pl 2>&1
echo "status $?"
$PERL -q 2>&1
$PERL -e 'system $^X, "-le", "print q(child)"'
