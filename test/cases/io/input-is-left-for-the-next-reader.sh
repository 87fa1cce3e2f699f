# What perl has read ahead from a file on standard input goes back before a child starts, and at the end.
printf '%s\n' 1 2 3 4 5 > lines
{
  $PERL -e '$| = 1; print "perl ", scalar <STDIN>; system "read line; echo child \$line"'
  $PERL -e 'print "perl ", scalar <STDIN>'
  cat
} < lines
