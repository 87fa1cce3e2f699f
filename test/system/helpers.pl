# Modules that leave out their part in C by themselves, or have it ported, with no setting.
use strict;
use warnings;
use Package::Stash;
use Class::Load qw(load_class is_class_loaded try_load_class);
use List::MoreUtils qw(natatime pairwise uniq zip firstidx minmax part);
use Params::Util qw(_INSTANCE _ARRAY _CODELIKE _NUMBER _STRING _HASHLIKE);
use Params::Validate qw(validate SCALAR);
use DateTime; use Template;
sub show { print join("|", map { $_ // "undef" } @_), "\n" }
my $stash = Package::Stash->new("Shop");
$stash->add_symbol('&open_at' => sub { 9 }); $stash->add_symbol('%prices' => { tea => 3 });
show Shop->open_at, sort($stash->list_all_symbols("CODE")), $stash->get_symbol('%prices')->{tea};
show load_class("Text::Abbrev"), is_class_loaded("Shop"), scalar try_load_class("No::Such");
my @a = 1 .. 3; my @b = 4 .. 6;
show zip(@a, @b), minmax(@a, @b), firstidx { $_ > 4 } @b;
show map { $_ ? 1 : 0 } _INSTANCE($stash, "Package::Stash"), _ARRAY([]), _CODELIKE(\&show), _NUMBER("1e3"), _STRING(""), _HASHLIKE({});
sub named { my %p = validate(@_, { x => { type => SCALAR, default => 7 } }); $p{x} } show named();
my $when = DateTime->new(year => 2024, month => 3, day => 31, time_zone => "Europe/Berlin")->add(hours => 3, months => 1);
show $when, $when->offset, $when->clone->set_locale("de")->strftime("%A %B"), $when->epoch;
Template->new->process(\"[% FOREACH n IN list.sort %][% n | html %] [% END %][% USE date %][% when.ymd %]\n", { list => ["<b", "a"], when => $when });
