# Recursion goes far deeper than JavaScript's usual stack, and the process still behaves as one.
use strict;

sub depth { my ($n) = @_; $n ? 1 + depth($n - 1) : 0 }
print depth(100_000), "\n";

sub Node::walk { my ($self, $n) = @_; $n ? (map { eval { $self->walk($_) } } $n - 1)[0] + 1 : 0 }
print bless({}, 'Node')->walk(100_000), "\n";

umask 027;
mkdir 'inner' or die $!;
chdir 'inner' or die $!;
printf "%o %o\n", umask, (stat '.')[2] & 0777;
print `pwd` =~ m{/inner$} ? "moved\n" : "stayed\n";
