# Prints the CPU milliseconds of each job, with the module named in the first argument.
use strict;
use warnings;

my $module = shift;
eval "require $module" or die $@;

my @words = ('tea', 'green coffee', 'a "quoted" word', "caf\x{e9} \x{2615}", 'one, two', 'biscuits');
my @rows = map {
    [$_, "customer $_", $words[$_ % @words], $_ * 0.25 + 0.01, "user$_\@example.org", '2024-03-' . (10 + $_ % 18)]
} 1 .. 100_000;

sub job {
    my ($name, $code) = @_;
    my @before = times;
    my $check = $code->();
    my @after = times;
    printf "%s\t%d\t%s\n", $name, 1000 * ($after[0] + $after[1] - $before[0] - $before[1]), $check;
}

if ($module =~ /JSON/) {
    my $json = $module->new->utf8;
    my @records = map {
        { id => $_->[0] + 0, name => $_->[1], tags => [@$_[2, 5]], price => $_->[3], mail => $_->[4], paid => \1 }
    } @rows;
    my ($text, @lines);
    job 'write one document', sub { length($text = $json->encode(\@records)) };
    job 'read one document', sub { scalar @{ $json->decode($text) } };
    job 'write a document a row', sub { push @lines, $json->encode($_) for @records; scalar @lines };
    job 'read a document a row', sub { my $sum; $sum += $json->decode($_)->{id} for @lines; $sum };
}
else {
    my $csv = $module->new({ binary => 1, eol => "\n" });
    my $file = "rows-$$.csv";
    job 'print', sub {
        open my $out, '>:utf8', $file or die $!;
        $csv->print($out, $_) for @rows;
        close $out;
        -s $file;
    };
    job 'getline', sub {
        open my $in, '<:utf8', $file or die $!;
        my $sum;
        while (my $row = $csv->getline($in)) { $sum += length $row->[2] }
        $sum;
    };
    job 'getline_all', sub { open my $in, '<', $file or die $!; scalar @{ $csv->getline_all($in) } };
    unlink $file;
}
