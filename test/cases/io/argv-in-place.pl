use strict;
use warnings;
use File::Spec;

my @paths = map { File::Spec->tmpdir . "/argv-in-place-$$-$_" } 1, 2;
for (@paths) { open my $out, '>', $_ or die $!; print $out "a\nb\n" }

@ARGV = @paths;
while (<>) { chomp; print "$. $_", eof() ? " last\n" : eof ? " end\n" : "\n" }

{
    local ($^I, @ARGV) = ('.old', @paths);
    while (<>) { print uc }
}
@ARGV = ($paths[0], "$paths[0].old");
print <<>>;

# An edit that dies leaves the file as it was.
eval {
    local (*ARGV, *ARGVOUT, $^I);
    ($^I, @ARGV) = ('', $paths[1]);
    while (<>) { print 'lost'; die "stop\n" }
};
select STDOUT;
@ARGV = $paths[1];
print $@, <>;
print unlink(map { $_, "$_.old" } @paths), "\n";
