# Accessors give what their bodies would, whatever the object is.
use strict; use warnings;
package Box;
sub first  { $_[0]{size} }
sub second { my $self = shift; return $self->{size} }
sub both   { my $self = shift; $self->{size} = shift if @_; $self->{size} }
sub inner  { shift->{inner} }
sub DESTROY { print "destroy $_[0]{name}\n" if $_[0]->isa("HASH") && !tied %{ $_[0] } && $_[0]{name} }
package Loud;
sub TIEHASH { bless {} } sub TIESCALAR { bless {} }
sub FETCH { print "fetch from ", (caller 1)[3], "\n"; 7 }
package main;
my $plain = bless { size => 3 }, 'Box';
my $tied = bless {}, 'Box';
tie %$tied, 'Loud';
my $magic = bless {}, 'Box';
tie $magic->{size}, 'Loud';
for my $box ($plain, $plain, $tied, $magic, bless({}, 'Box'), bless([], 'Box')) {
    print eval { join ",", map { $_ // "undef" } $box->first, $box->second, $box->both } // "died", "\n";
}
print $plain->both($_), $plain->both, "\n" for 4, 5;
$_++ for $plain->first;
print $plain->first, "\n";

# What it returns outlives the object that held it.
for (1, 2) { print bless({ inner => bless { name => "inner", size => $_ }, 'Box' }, 'Box')->inner->first, "\n" }

for my $round (1 .. 3) {
    print eval { $plain->second } // "undefined", "\n";
    undef &Box::second if $round == 2;
}
