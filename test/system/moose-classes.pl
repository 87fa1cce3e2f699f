# Moose: attributes, roles, modifiers, introspection, and what `no Moose` removes.
package Named { use Moose::Role; has name => (is => 'ro', isa => 'Str', required => 1) }
package Account {
    use Moose;
    use Scalar::Util 'blessed';
    with 'Named';
    has balance => (is => 'rw', isa => 'Int', default => 0);
    sub deposit { $_[0]->balance($_[0]->balance + $_[1]) }
    after deposit => sub { print $_[0]->name, " has ", $_[0]->balance, "\n" };
    no Moose;
    __PACKAGE__->meta->make_immutable;
}
Account->new(name => "tea")->deposit(5);
eval { Account->new(name => "x", balance => "much") };
print ref $@, "\n";
print join(" ", sort Account->meta->get_method_list), "\n";
print join(" ", grep { Account->can($_) } qw(blessed confess has)), "\n";
