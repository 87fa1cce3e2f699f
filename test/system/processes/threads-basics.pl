use strict;
use warnings;
use threads;
use Data::Dumper;
use Scalar::Util qw(dualvar);

$| = $Data::Dumper::Sortkeys = $Data::Dumper::Terse = 1;
$Data::Dumper::Indent = 0;
END { print "END runs once\n" }

my $cloned = "no";
sub Counter::CLONE { $cloned = "yes" }

my ($process, @data) = ($$, 1, 2);
my ($thread) = threads->create(sub {
    push @data, @_;
    return threads->tid, "@data", $cloned, $$ == $process, wantarray, scalar(caller 2) // "no caller";
}, 3);
print join("|", $thread->join), "; here: @data $cloned\n";

sub Tree::DESTROY { }
my $tree = async {
    my $root = bless { text => "\x{263a}", big => 2**63, both => dualvar(5, "five"), like => qr/a+/i }, "Tree";
    $root->{child} = { parent => $root, named => \&Counter::CLONE };
    return $root;
};
$tree = $tree->join;
print join(" ", ref $tree, ord $tree->{text}, $tree->{big}, $tree->{both} + 1, $tree->{both}, $tree->{like}), "\n";
print "a cycle\n" if $tree->{child}{parent} == $tree;

$SIG{__WARN__} = sub { print "warning: @_" };
$thread = async { die "badly\n" };
print "joined: ", $thread->join // "undef", ", error: ", $thread->error;
{ no warnings; $thread = async { die { code => 7 } } }
$thread->join;
print Dumper($thread->error), "\n";
print eval { $thread->join } // $@ =~ s/ at .*//r;

print "exit: ", (async { threads->exit; 1 })->join // "undef", "\n";
print "nested: ", threads->create({ scalar => 1 }, sub { my $inner = async { threads->tid }; $inner->join })->join, "\n";

$SIG{KILL} = sub { print "cancelled\n"; threads->exit };
$thread = async { 1 while 1 };
print "running: ", scalar(threads->list(threads::running)), ", and no child: ", wait, "\n";
$thread->kill("KILL")->join;

# `exit` in a thread ends the program, and the program's end ends its threads.
for my $code ("async { exit 5 }; sleep 50", "threads->create(sub { sleep 50; print 1 })->detach; async { 1 }; sleep 1 until threads->list(0)") {
    print `$^X -Mthreads -e '$code' 2>&1` =~ s/\n\t/, /gr, "status $?\n";
}
