use strict;

for my $name (qw(__proto__ constructor toString valueOf hasOwnProperty)) {
    my %hash;
    print exists $hash{$name} ? "present" : "absent";
    $hash{$name}{$name} = 1;
    print " ", keys %hash, " ", $name->can($name) ? "can" : "cannot";
    eval "package $name; sub new { bless {} } sub $name { ref shift } 1" or die $@;
    print " ", $name->new->$name, " ", "x" =~ /(?<$name>x)/ ? $+{$name} : "", "\n";
}

# As variables, subs and labels. The last few are names in the generated code.
for my $name (qw(class function var let const new typeof void yield await this null arguments
    undefined NaN Infinity enum Object args want unit at main)) {
    print eval(<<~'PERL' =~ s/NAME/$name/gr) // $@, " ";
        my ($NAME, @NAME) = (1, 2);
        my %NAME = (key => 3);
        sub NAME { 4 }
        NAME: for (1, 2) { for (1) { next NAME } $NAME = 0 }
        $NAME + $NAME[0] + $NAME{key} + &NAME() . (defined(my $unset) ? "!" : "")
        PERL
}
print "\n";
