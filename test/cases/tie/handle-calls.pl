use strict;
use feature "say";

package Recorder;
sub TIEHANDLE { bless [] }
sub DESTROY { print STDOUT "DESTROY\n" }
sub AUTOLOAD {
    shift;
    print STDOUT our $AUTOLOAD =~ s/.*:://r, "(", join(",", map { $_ // "" } @_), ")\n";
    1;
}

package main;
tie *FILE, "Recorder";
open FILE, "<", "name";
print FILE 1, 2;
printf FILE "%d", 3;
syswrite FILE, "abc", 2;
my @results = (scalar <FILE>, getc FILE, eof FILE, fileno FILE, tell FILE);
read FILE, my $buffer, 3;
sysread FILE, $buffer, 3, 1;
binmode FILE;
binmode FILE, ":utf8";
seek FILE, 1, 0;
close FILE;
untie *FILE;
say "@results";
