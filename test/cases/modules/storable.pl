use strict;
use warnings;
use Scalar::Util qw(isweak weaken);
use Storable qw(dclone freeze nfreeze thaw nstore_fd fd_retrieve);

$Storable::canonical = 1;

package Hooked {
    sub STORABLE_freeze { ("saved", $_[0]{list}) }
    sub STORABLE_thaw { @{ $_[0] }{qw(note list)} = @_[2, 3] }
}

my $shared = [1, 300, -70000, 1.5, "text", "\x{263a}", undef];
my $data = { first => $shared, second => $shared, object => bless({ "\x{100}" => \"s" }, "Plain"), pattern => qr/a/i };
$data->{hooked} = bless { list => [5] }, "Hooked";
weaken($data->{self} = $data);

print unpack("H*", $_), "\n" for nfreeze($data), freeze([300, 1.5]);
for my $copy (thaw(nfreeze($data)), thaw(freeze($data)), dclone($data)) {
    print join(" ",
        $copy->{first} == $copy->{second} && $copy->{first} != $shared, "@{ $copy->{first} }[0 .. 4]",
        ord $copy->{first}[5], ref $copy->{object}, $copy->{pattern}, isweak($copy->{self}),
        $copy->{hooked}{note}, @{ $copy->{hooked}{list} }), "\n";
}

my $plain = dclone([$shared, $shared, bless [], "Plain"]);
print $plain->[0] == $plain->[1] && $plain->[0] != $shared, " ", ref $plain->[2], "\n";

open my $file, "+>", undef or die;
nstore_fd([$_], $file) for "one", "two";
seek $file, 0, 0;
print fd_retrieve($file)->[0], "\n" for 1, 2;

print defined thaw(substr nfreeze($shared), 0, 12) ? "defined" : "truncated", "\n";
eval { freeze([sub { }]) };
print $@ =~ s/ at .*//sr, "\n";
