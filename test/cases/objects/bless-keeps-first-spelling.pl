# A package goes by the name that first made it, and a stash gives back the constant that was stored in it.
my $long = "main::Long";
print join(" ", map { ref bless [], $_ } $long, "Long", "Short", "main::Short"), "\n";
my $name = "ANSWER";
$::{$name} = \42;
print ref $::{$name}, " ", eval $name, " ", *{$name}{CODE}->(), " ", ref \$::{$name}, "\n";
$::{ $name = "TABLE" } = {};
print ref $::{$name}, " ", eval { *{$name}{HASH} } // $@;
