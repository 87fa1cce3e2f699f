# What libraries expect of Carp, IO::File, `our` and source filters.
use strict;
use warnings;
use Carp;
use IO::File;

package Library {
    sub blamed { (caller Carp::short_error_loc())[2] }
    sub entry  { blamed() }
}
print "blamed line ", Library::entry(), "\n";

package Logged {
    our @ISA = "IO::File";
    sub open { print "opening $_[1]\n"; 1 }
}
Logged->new("name");
print fileno(Logged->new_tmpfile) > 2 ? "a temporary file\n" : "no file\n";

our (@list, %table);
BEGIN { no strict "refs"; print join(" ", map { ref } *{"main::list"}{ARRAY}, *{"main::table"}{HASH}), "\n" }

package Shouting {
    use Filter::Util::Call;
    BEGIN { $INC{"Shouting.pm"} = 1 }
    sub import { filter_add(sub { my $status = filter_read(); s/quiet/LOUD/; $status }) }
}
BEGIN { eval "use Shouting; 1" or die }
print "quiet\n";
