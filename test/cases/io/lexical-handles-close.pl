use strict;
use warnings;
use File::Spec;

my $path = File::Spec->catfile(File::Spec->tmpdir, "lexical-handles-$$");
my $kept;
{
    open my $out, '>', $path or die $!;
    print $out "first\n";
    $kept = { handle => $out };
}
print 'while referred to: ', -s $path || 0, "\n";
undef $kept;
print 'afterwards: ', -s $path, "\n";

sub append_and_die { open my $out, '>>', $path or die $!; print $out "second\n"; die "stop\n" }
eval { append_and_die() };
print 'after die: ', -s $path, "\n";

my %seen;
for (1 .. 3000) { open my $in, '<', $path or die $!; $seen{ fileno $in } = 1 }
print scalar(keys %seen), " descriptor\n";
unlink $path;
