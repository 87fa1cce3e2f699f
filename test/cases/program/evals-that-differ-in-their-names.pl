# Evals of one shape come to share their code. Each must still see its own names, and mean by them what perl does.
use strict; use warnings;
my ($v255, $shared, %h) = ("outer", 0);
sub Base::greet { "hello " . ref shift }
sub f250 { "old" }
sub k252 () { "constant" }
sub Taken253::name { "first" }
$Filled::g254 = $Filled::g254 = "set";
my @shapes = (
    'package My::C#; our @ISA = ("Base"); sub name { __PACKAGE__ } sub new { bless {} } My::C#->name . My::C#->new->greet',
    'package Taken#; sub name { (caller 0)[3] } sub more { ++$shared } name() . more()',
    'my $v# = #; $v# + 1 . $v255',
    'my $u#; "[$u#]"',
    'my ($p#, $p251) = (1, 2); "$p# $p251"',
    'sub f# { $_[0] + # } f#(1) . (\&f#)->(2)',
    'no strict; k# . "!"',
    '$Filled::g# .= "x"; $Filled::g#',
    'our @w# = (1, #); "@w#" . @{ *{ $::{w#} }{ARRAY} }',
    '$h{key#} = 1; join ",", grep /#/, sort keys %h',
    'my $n# = 5; eval q($n# + 1)',
    'length(Word#::) . q(Word#) . ("Word250" =~ /Word#/)',
    'Missing#->method#',
    'package Child#; use parent -norequire, "Base"; (bless [])->greet',
    'my $c# = #; sub { $c#++ }',
);
eval "1 + 1" for 1 .. 100;
for my $shape (@shapes) {
    my ($sum, @results) = 0;
    local $SIG{__WARN__} = sub { push @results, @_ };
    push @results, eval($shape =~ s/#/$_/gr) // $@ for 145 .. 260;
    @results = map { ref ? $_->() + $_->() : s/\(eval \d+\)/EVAL/r =~ s/\n//r } @results;
    $sum = ($sum * 31 + unpack "%32C*", $_) % 1000003 for @results;
    print "$sum $results[-1]\n";
}
