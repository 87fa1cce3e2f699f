# Subs and string evals that leave the caller's loop.
no warnings;
sub skip { next }
for my $n ( 1 .. 4 ) {
    skip() if $n == 1;
    eval "last" if $n == 3;
    print "$n\n";
}
