# Long lists, whose keys are worked out once, sort stably and as the comparator says.
my @rows = map { { id => $_, score => $_ * 7 % 11, name => "n" . ($_ * 13 % 17) . "\xe9" x ($_ % 3) } } 1 .. 60;
sub ids { print join(" ", map { $_->{id} } @_), "\n" }
ids sort { $a->{score} <=> $b->{score} } @rows;
ids sort { $b->{score} <=> $a->{score} or $a->{name} cmp $b->{name} } @rows;
ids sort { lc $b->{name} cmp lc $a->{name} } @rows;
ids sort { $a->{score} <=> $b->{id} % 1 + $b->{score} } @rows;
$rows[5]{score} = undef;
$rows[6]{score} = "2.50";
ids sort { $a->{score} <=> $b->{score} || $b->{id} <=> $a->{id} } @rows;
print join(" ", sort map { "ab" x ($_ % 4) . chr(32 + $_ * 37 % 90) x ($_ % 3) } 1 .. 100), "\n";
