use strict;
use warnings;
use IO::File;

STDOUT->autoflush(1);
print "$|\n";
my $file = IO::File->new_tmpfile;
$file->printf("%s\n", 'one');
$file->say('two');
$file->write('three', 3, 1);
$file->seek(0, SEEK_SET);
print $file->getline, $file->input_line_number, "\n";
$file->ungetc(ord '>');
print $file->getlines, "\n";
print join(' ', ref $file, $file->opened, $file->eof, ($file->stat)[7]), "\n";
$file->close;
print $file->opened ? "open\n" : "closed\n";
print IO::File->new('/no/such', 'r') // "$!", "\n";

package Recorder {
    sub TIEHANDLE { bless [] }
    sub DESTROY   { }
    sub AUTOLOAD  { shift; print STDOUT join(',', our $AUTOLOAD =~ s/.*:://r, map { $_ // '' } @_), "\n"; 1 }
}
tie *TIED, 'Recorder';
print TIED 1, 2;
printf TIED '%d', 3;
syswrite TIED, 'abc';
read TIED, my $buffer, 5;
my $line = <TIED>;
open TIED, '<', 'name';
$line = eof TIED;
binmode TIED;
close TIED;
