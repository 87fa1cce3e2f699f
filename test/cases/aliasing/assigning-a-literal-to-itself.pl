sub attempt { print eval { $_[0]->(); 1 } ? "fine\n" : $@ }
sub default { $_[0] = defined $_[0] ? $_[0] : "none" }

attempt(sub { $_ = $_ for 1 });
attempt(sub { $_ = $_ || 5 for 1, "a" });
attempt(sub { $_ = $_ || 5 for 0 });
attempt(sub { $_ = "$_" for "a" });
attempt(sub { for my $x (1) { my $alias = \$x; $x = $x || 2 } });
attempt(sub { default("given") });
attempt(sub { default(undef) });

my @values = (0, 2, undef);
$_ = $_ || 5 for @values[0, 1];
default($values[2]);
print "@values\n";
