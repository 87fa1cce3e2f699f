use strict;
use feature "say";

my %edits = (
    "substr assignment"    => sub { substr($_[0], 7, 1) = "c" },
    "substr, growing"      => sub { substr($_[0], 7, 1) = "cc" },
    "four-argument substr" => sub { substr $_[0], 7, 1, "d" },
    "substitution in part" => sub { substr($_[0], 7, 1) =~ s/./e/ },
    "vec"                  => sub { vec($_[0], 7, 8) = 65 },
    "append"               => sub { $_[0] .= "x" },
);

# A long string that is edited often is held differently.
for my $length (10, 300) {
    for my $name (sort keys %edits) {
        my $text = "a" x $length;
        my $kept = 0;
        for (1 .. 100) {
            pos($text) = 5;
            $edits{$name}->($text) for 1 .. 100;
            $kept++ if defined pos $text;
        }
        say "$name of $length: kept $kept times";
    }
}
