use strict; use warnings; use feature "current_sub"; use POSIX "locale_h";
my %warned;
$SIG{__WARN__} = sub { print "warning: $_[0]" unless $warned{ $_[0] }++ };
sub report { print $@ =~ s/\(eval \d+\)/EVAL/r }
sub frozen { my ($text) = @_; $text =~ /$text/o }
BEGIN { frozen("ice") }
print frozen("water") ? "recompiled\n" : "/o holds from BEGIN on\n";
my $runs = 0;
"abc" =~ /^a(?{ $runs++ })b$/; print "$runs runs where the ending is wrong\n";
"ab" =~ /(?{ $runs++ })..^/;   print "$runs runs where too little is left\n";
for my $jump ("last", "goto OUT") { no warnings; eval "for (1) { 'a' =~ /(?{ $jump })a/ } OUT: 1" or report() }
my $running;
my $code = qr/(?{ $running = __SUB__ })/;
sub matcher { "" =~ $code }
matcher(); print $running == \&matcher ? "the matching sub\n" : "another sub\n";
eval or report() for 'qr/(?[ \p{IsLater} ])/', 'qr/(?[ [a] %/', q{m'\N{no such}'}, 's/a/"b"}/e';
eval { $::{STDIN} =~ s/S/s/ } or report();
"\x{110000}" =~ /\p{Unassigned}/;
use locale;
print qr/\w/, "\n";
for my $locale ("C", "C.UTF-8", "C") { setlocale LC_ALL, $locale; print "$locale: ", "\xe9" =~ /^\w$/ ? "word\n" : "other\n" }
