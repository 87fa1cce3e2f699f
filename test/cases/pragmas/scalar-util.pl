use strict;
use warnings;
use Scalar::Util qw(blessed reftype refaddr weaken unweaken isweak dualvar isdual isvstring
  looks_like_number openhandle readonly);
use Sub::Util qw(subname set_subname set_prototype);
use builtin qw(true false is_bool trim ceil floor indexed created_as_number);
no warnings "experimental::builtin";
sub show { my $label = shift; print "$label: ", join(",", map { $_ // "undef" } @_), "\n" }

my $object = bless [], "0";
show references => blessed($object), blessed([]), blessed(qr/x/), reftype($object), reftype("x"), refaddr($object) == $object;
my $weak = $object;
weaken $weak;
show weak => isweak($weak), isweak($object);
undef $object;
show cleared => $weak;
my $dual = dualvar 5, "five";
show dual => $dual + 1, "$dual", isdual($dual), isdual("5"), isvstring(v1.2), isvstring("1.2");
show numbers => map { 0 + looks_like_number($_) } 1, "1e5", " 1", "1 ", "0x10", "Inf", "", undef, [], "1_000", "0 but true";
open my $closed, "<", \"text" or die;
close $closed;
show handles => map { defined openhandle($_) ? 1 : 0 } \*STDOUT, *STDERR, $closed, "nothing", undef;
show readonly => !!readonly(1), !!readonly(my $variable);
my $named = set_subname "Some::name", sub { (caller 0)[3] };
show names => $named->(), subname($named), subname(sub { }), subname(\&show), prototype(set_prototype '$$', $named);
sub plain { }
show "by glob" => set_subname("Other::name", *plain), subname(\&plain);
show builtin => is_bool(1 == 1), is_bool(1), true, false, trim(" \ta b\n"), ceil(-1.5), floor(-1.5), indexed("a", "b"),
  created_as_number(3), created_as_number("3");
