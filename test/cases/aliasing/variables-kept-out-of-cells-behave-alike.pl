# Where the compiler keeps a variable out of a cell, or `$_` out of its glob, nothing can tell.
use strict; use warnings; no warnings "void"; use feature qw(say state signatures); no warnings 'experimental';
package G { my $n=0; sub new { my $c=shift; bless {n=>shift},$c } sub DESTROY { print "D($_[0]{n}) " } }
sub t($name,$c) { print "$name: "; my @r = eval { $c->() }; print "=> @{[map $_//'undef', @r]} $@\n" }
t viv => sub { my $h = sub{undef}->(); $h->{a} = G->new(1); print "end "; 1 };
t viv2 => sub { my ($o) = @_; push @$o, G->new(2); print "end "; 1 };
t evalvis => sub { { my $g = G->new(3); eval "1"; } print "after "; 1 };
t loopclos => sub { my @s; for (my $i=0;$i<3;$i++) { push @s, sub {$i} } map $_->(), @s };
t mycond => sub { my @r; for (1..3) { my $x = $_ if $_ == 2; push @r, \$x } scalar @r };
t substrarg => sub { my $s="abcdef"; sub ms { $_[0]="X" } ms(substr($s,1,2)); $s };
t sortret => sub { sort { return $b <=> $a } 1..3 };
t mapret => sub { map { return "r$_" if $_==2; $_ } 1..3; 9 };
t hashfn => sub { my %h; $h{a} += keys %h; %h };
t lastfn => sub { no warnings; my @r; for my $i (1..3) { push @r, $i; eval q{ sub lx { last } }; lx() } @r };
t whileclos => sub { my @s; my @q=(1,2); while (my $x = shift @q) { push @s, sub {$x} } map $_->(), @s };
t pushself => sub { my @a=(1,2); for my $x (@a) { push @a, 3 if @a<4 } @a };
t dostr => sub { my $x = do { 1; 2 } + do { my $y=3; $y }; $x };
t opassign => sub { my $x=1; $x += $x += 2; my $s="a"; $s .= $s .= "b"; ($x,$s) };
t lvalret => sub { my @a=(1,2,3); $_*=2 for grep {$_>1} @a; $_++ for reverse @a; @a };
t localarr => sub { our @o=(1,2); my $f=sub{"@o"}; { local @o=(3); print $f->() } $f->() };
t chainstr => sub { my %h=(a=>{b=>1}); my @k = sort keys %{$h{a}}, exists $h{z}{y}; join ",", sort keys %h };
t tmp => sub { G->new(4)->{n}; print "x "; my $v = G->new(5)->{n} + 1; print "y "; G->new(6) && print "z "; 1 };
t ifscope => sub { if ((my $g=G->new(7))) { print "in " } print "out "; 1 };
t big => sub { my $i=999999999999998; $i++ for 1..3; my $j=9223372036854775806; $j++; my $k=$j; $k++; my $l=$k; ($i,$j,$k, 2**53+1, -7/2, int(-7/2), 1e15+1) };
t arrlast => sub { my @a=(1..5); $#a=1; $#{$_[0]}; my $r=\@a; $#$r++; scalar @a };
t wantvoid => sub { my $f=sub{ print defined wantarray ? wantarray ? "L":"S":"V" }; $f->(); my $x=$f->(); ($x)=$f->(); $f->() for 1; if ($f->()) {} ; scalar(($f->(),$f->())); return };
t sprintfl => sub { my @a=("%s-%s",1,2); (sprintf(@a), sprintf($a[0],@a[1,2])) };
t staticrel => sub { { my $g=G->new(9); sub usesnot { 1 } } print "after "; 1 };
t delloc => sub { my %h=(a=>1); for my $v (values %h) { $v++ } my ($k,$v)=each %h; $v };
t celltopic => sub { my @a=('a ',' b'); local $_='outer'; for (@a) { s/ //; $_ .= '!' } (@a, $_) };
t swap => sub { my @a=(1..4); my ($i,$j)=(0,3); @a[$i,$j]=@a[$j,$i]; ($a[1],$a[2])=($a[2],$a[1]); ($i,$a[$i])=(1,9); @a };
t chunks => sub { my @r; for my ($p,$q) (1..3) { push @r, $p.($q//'u') } @r };
t entered => sub { no warnings; my $n=0; goto IN; if ($n) { $n+=1; IN: $n+=10 } $n };
