# A glob named ISA has its array as soon as it exists, which Package::Stash::PP counts on.
print defined *{"Fresh::$_"}{ARRAY} ? "$_ has one\n" : "$_ has none\n" for qw(ISA OTHER);
