use strict;
use warnings;
$SIG{__WARN__} = sub { print 'warning: ', $_[0] =~ s/ at \S+ line \d+.*//r };

sub written {
    my ($layers, $text) = @_;
    open my $out, ">$layers", \my $bytes or die $!;
    print $out $text;
    close $out;
    return unpack 'H*', $bytes;
}
print "$_ ", written($_, "\x{e9}\n"), "\n"
    for qw(:raw :utf8 :crlf :encoding(UTF-8) :encoding(latin1) :encoding(UTF-16) :encoding(UTF-16LE):crlf);
print written('', "\x{263a}"), "\n";
print written(':encoding(latin1)', "\x{263a}"), "\n";

open my $file, '+>', undef or die $!;
print $file "caf\xc3\xa9\r\nbad \xe9\n", 'x' x 8178, "\xe2\x98\xba\n";
seek $file, 0, 0;
binmode $file, ':crlf';
my $line = <$file>;
print length($line), ' ', tell($file), "\n";
binmode $file;
binmode $file, ':encoding(UTF-8)';
print join(' ', PerlIO::get_layers($file)), "\n";
print scalar <$file>;
printf "%x\n", ord substr <$file>, -2;

seek $file, 3, 0;
binmode $file, ':raw:utf8';
read $file, my $characters, 2;
printf "%vx %d\n", $characters, tell $file;
eval { sysread $file, $characters, 1 };
print $@ =~ s/ at .*//r;

print open(my $unknown, '<:nonesuch', \'') ? "opened\n" : "refused: $!\n";
{
    use open IO => ':utf8';
    open my $null, '<', '/dev/null' or die $!;
    print join(' ', PerlIO::get_layers($null)), "\n";
}
