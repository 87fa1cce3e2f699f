use strict;
use warnings;
use File::Glob qw(bsd_glob GLOB_NOCASE);

mkdir "names" or die $!;
my @paths = map { "names/$_" } qw(é c ab abé Z Ü 日 _a ab.c);
for (@paths) { open my $file, ">", $_ or die $! }
print join(" ", map { s{.*/}{}r } @$_), "\n" for [ glob "names/*" ], [ bsd_glob "names/*", GLOB_NOCASE ];
unlink @paths;
rmdir "names";
