use strict;
use warnings;

sub records {
    my ($text, $separator) = @_;
    local $/ = $separator;
    open my $in, '<', \$text or die $!;
    return join '|', map { s/\n/\\n/gr } <$in>;
}
print records("a\nb\nc", "\n"), "\n";
print records("\n\na\nb\n\n\n\nc\n", ""), "\n";
print records("aXYbXYXc", "XY"), "\n";
print records("abcdefg", \3), "\n";
print records("a\nb\n", undef), "\n";
eval { $/ = \0 };
print $@ =~ s/ at \S+ line \d+//r;

{
    local $/;
    open my $empty, '<', \"" or die $!;
    print join(',', map { defined $_ ? "'$_'" : 'undef' } scalar <$empty>, scalar <$empty>), "\n";
}

# A separator that straddles the end of a buffer.
open my $file, '+>', undef or die $!;
print $file 'x' x 8191, '<>', 'y' x 70000, '<>', 'z';
seek $file, 0, 0;
{
    local $/ = '<>';
    print join(' ', map { length } <$file>), " $.\n";
}

seek $file, -3, 2;
print tell($file), ' ', getc($file), ' ', tell($file), ' ', eof($file) ? 'end' : 'more', "\n";
print $file '!';
seek $file, -3, 1;
my $buffer = 'ab';
print read($file, $buffer, 10, 4), ' ', $buffer =~ tr/\0/./r, "\n";
eval { die 'stopped' };
print $@ =~ s/ at \S+ line \d+//r;
close $file;
print "$.\n";

my $growing = "one\n";
open my $in, '<', \$growing or die $!;
print scalar <$in>;
$growing .= "two\n";
print scalar <$in>;
