# `perl -MDeparseEach -c PROGRAM` writes the text of the program to program.deparsed. To subs.deparsed it
# writes the name, line and text of each of its named subs, with NULs between them.
package DeparseEach;
use strict;
use warnings;
use B ();
use B::Deparse ();

sub subs_in {
    my ($prefix) = @_;
    no strict 'refs';
    my @names = grep { $_ ne 'main::' } sort keys %{"main::$prefix"};
    return map {
        /::$/ ? subs_in("$prefix$_") : defined &{"main::$prefix$_"} ? \&{"main::$prefix$_"} : ()
    } @names;
}

sub write_file {
    my ($name, $text) = @_;
    open my $file, '>', $name or die "$name: $!";
    utf8::encode($text) if utf8::is_utf8($text);
    print $file $text;
}

CHECK {
    no warnings 'once';
    local $O::savebackslash = $\;
    local ($\, $,, $") = (undef, undef, ' ');
    my %seen;
    my @records;
    for my $code (grep { !$seen{$_}++ } subs_in('')) {
        my $sub = B::svref_2object($code);
        next if ($sub->FILE // '') ne $0 || !$sub->GV->isa('B::GV') || $sub->GV->NAME eq '__ANON__';
        my $name = $sub->GV->STASH->NAME . '::' . $sub->GV->NAME;
        push @records, $name, $sub->GV->LINE, B::Deparse->new->coderef2text($code);
    }
    write_file('subs.deparsed', join "\0", @records);
    open STDOUT, '>', 'program.deparsed' or die "program.deparsed: $!";
    B::Deparse::compile()->();
}

1;
