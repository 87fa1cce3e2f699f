# A string that is edited in place gains a wide character, and is copied midway.
my $text = "a" x 5000;
substr( $text, $_, 1 ) = "b" for 0 .. 99;
my $copy = $text;
substr( $text, 1, 1 ) = "\x{100}";
substr( $text, 2, 1 ) = "c";
printf "%vx %vx %d\n", substr( $text, 0, 4 ), substr( $copy, 0, 4 ), length $text;
