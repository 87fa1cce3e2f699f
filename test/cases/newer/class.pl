use v5.40;
use experimental 'class';

class Shape 1.2 {
    my $made = 0;
    field $name :param :reader = 'shape';
    field $id :reader = ++$made;
    field @log :reader;
    field %seen;
    ADJUST { push @log, __CLASS__ . " $id" }
    method see ($what, $times //= 1) { $seen{$what} += $times; return $self }
    method seen { map { "$_=$seen{$_}" } sort keys %seen }
    method counter { sub { ++$seen{counted} } }
    method DESTROY { say "bye $name" }
    sub made { $made }
}

class Circle :isa(Shape) {
    field $radius :param(r) ||= 1;
    field $width :param //= $radius * 2;
    field @steps = (1 .. $width);
    ADJUST { $self->see('circle') }
    method grow ($by = $radius) { $radius += $by }
    method hidden ($radius) { $radius }
    method describe { "@steps, $radius" }
    method scaler { method ($factor) { $radius * $factor } }
    method slot :lvalue { $radius }
    method jump { goto DONE; return 0; DONE: $radius }
    method arguments { scalar @_ }
}

{
    my $circle = Circle->new(r => 2, name => 'disc', width => undef);
    say join '|', $circle->name, $circle->id, $circle->log, scalar $circle->log;
    say join ' ', $circle->see('a')->see('a', 2)->see('b', undef)->seen;
    say join ' ', $circle->grow, $circle->grow(1), $circle->hidden(9), $circle->describe;
    my $scale = $circle->scaler;
    $circle->slot = 7;
    say join ' ', $circle->$scale(2), Circle->new(r => 0)->$scale(3), $circle->arguments(1, 2), $circle->jump;
    say join ' ', reftype $circle, blessed $circle, @Circle::ISA, Shape->VERSION, $circle isa Shape;
    say "$circle" =~ s/0x\w+/ADDRESS/r;
}

# A closure keeps a field alive after its object has gone.
my $count = Shape->new->counter;
$count->();
say $count->(), ' ', Shape::made();

class Late;
field $value :param :reader(get);
method twice;
method twice { 2 * $value }

package main;
say Late->new(value => 4)->twice, Late->new(value => 5)->get;
