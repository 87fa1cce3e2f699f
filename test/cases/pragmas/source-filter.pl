BEGIN {
    package Shout;
    use Filter::Util::Call;
    $INC{"Shout.pm"} = 1;
    sub import { filter_add(bless [ $_[1] ]) }
    sub filter {
        my $status = filter_read();
        s/$_[0][0]/\U$&/g;
        filter_del() if /enough/;
        $status;
    }
}
use Shout "quiet";
print "quiet please\n";
print "quiet enough\n";
print "quiet again\n";
use Tie::Hash::NamedCapture;
tie my %all, "Tie::Hash::NamedCapture", all => 1;
"ab" =~ /(?<letter>a)(?<letter>b)/ and print "@{ $all{letter} }\n";
