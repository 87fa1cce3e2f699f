# A next or a goto in a tie's method cannot reach the code that used the variable.
sub TIEHASH { next if $_[1]; bless [] }
sub FETCH { goto OUT }
sub EXISTS { for (1) { next } 1 }
for my $leaves (1, 0) {
    eval { tie my %h, "main", $leaves; print exists $h{a}, "\n"; my $value = $h{a} };
    print $@;
}
OUT: print "end\n";
