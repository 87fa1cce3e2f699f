use v5.36;
use File::Temp "tempdir";
use XML::Parser;
binmode STDOUT, ":utf8";

my $document = <<"END";
<?xml version="1.0" encoding="windows-1250" standalone="no"?>
<!DOCTYPE a [<!ELEMENT a (b|(c,d?))*><!ATTLIST a z CDATA "1"><!ENTITY e "<b k='&#38;amp;'/>">]>
<a xmlns="urn:a" xmlns:p="urn:p" p:x="\xe8">t&lt;&e;<![CDATA[<]]><?pi data?><!--c--></a>
END
my %handlers = map {
    my $name = $_;
    $name => sub ($expat, @args) { say join "|", $name, $expat->current_line, map { $_ // "undef" } @args }
} qw(XMLDecl Doctype Element Attlist Entity End Char CdataStart Proc Comment);
$handlers{Start} = sub ($expat, $name, @attributes) {
    say join "|", $name, $expat->namespace($name), @attributes, $expat->specified_attr, $expat->recognized_string;
};
XML::Parser->new(Namespaces => 1, Handlers => \%handlers)->parse($document);

eval { XML::Parser->new(ErrorContext => 1)->parse("<a>\n<b></a>\n") };
print $@ =~ s/ at \S+ line \d+\.$//r;
eval { XML::Parser->new(Handlers => { Start => sub { die { code => 7 } } })->parse("<a/>") } for 1 .. 200;
say "died with $@->{code}";

my $pieces = XML::Parser->new(Style => "Tree")->parse_start;
$pieces->parse_more($_) for "<a>x", "y</", "a>";
say $pieces->parse_done->[1][2];

# More than the 16 MB that the library was built for.
my $length = 0;
XML::Parser->new(Handlers => { Char => sub { $length += length $_[1] } })->parse("<a>" . "x" x 2e7 . "</a>");
say $length;

my $folder = tempdir(CLEANUP => 1);
open my $file, ">", "$folder/part" or die;
print $file "outside";
close $file;
for my $options ([], [ NoExpand => 1 ], [ Handlers => { ExternEnt => sub { "given" } } ]) {
    my $tree = XML::Parser->new(NoLWP => 1, Style => "Tree", @$options)
        ->parse(qq{<!DOCTYPE a [<!ENTITY e SYSTEM "$folder/part">]><a>(&e;)</a>});
    say $tree->[1][2];
}
