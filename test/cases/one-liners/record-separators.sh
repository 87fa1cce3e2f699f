# -0 sets $/, and -l takes its $\ from the $/ in force where it stands.
printf 'a\0b\0' | $PERL -0 -l012 -ne 'print "<$_>"'
printf 'a\nb\n\n\nc\n' | $PERL -00 -ne 'print "<$_>"'
printf 'a\nb\n' | $PERL -0777 -ne 'print length, "\n"'
printf 'a\nb\n' | $PERL -g -ne 'print length, "\n"'
printf 'a:b:' | $PERL -0x3a -lpe '$_ = uc'
echo
printf 'a:b:' | $PERL -l -0072 -pe '$_ = uc'
printf 'a,b,c\n' | $PERL -F, -e 'print $F[1], "\n"'
printf 'a1b22c\n' | $PERL '-F/\d+/' -le 'print "@F"'
printf 'a\tb c\n' | $PERL '-F\t' -le 'print $F[1]'
