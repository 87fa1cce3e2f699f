# `perl bench/markup.pl JOB RUNS` prints the processor seconds and the result of each run of a job. See markup.js.
use v5.36;

sub items ($count, $format) {
    return join "", map { sprintf $format, $_, $_ % 7, $_, $_ % 100, "caf\xc3\xa9 &amp; more words about it. " x 3 } 1 .. $count;
}
sub html { "<html><body>" . items(30_000, qq{<div id="i%d" class="c%d"><a href="/item?id=%d&amp;x=1">Item %d</a><br><p>%s</p></div>\n}) }
sub xml  { "<list>" . items(30_000, qq{<item id="i%d" kind="k%d"><name>Item %d</name><price>%d</price><note>%s</note></item>\n}) . "</list>" }

sub events ($class) {
    my $count    = 0;
    my $handlers = { Start => sub { $count += @_ }, End => sub { $count++ }, Char => sub { $count++ if $_[1] =~ /Item/ } };
    return sub ($xml) { $count = 0; $class->new(Handlers => $handlers)->parse($xml); $count };
}

sub sax ($class) {
    my $count = 0;
    no warnings qw(once redefine);
    *Counter::start_element = sub { $count += 1 + keys %{ $_[1]{Attributes} } };
    return sub ($xml) { $class->new(Handler => bless {}, "Counter")->parse_string($xml); $count };
}

my %jobs = (
    "HTML::Parser" => [ \&html, sub ($html) {
        my $count  = 0;
        my $parser = HTML::Parser->new(
            start_h => [ sub ($tag, $attributes) { $count++ if $attributes->{href} }, "tagname, attr" ],
            text_h  => [ sub ($text) { $count += length $text }, "dtext" ]);
        $parser->parse($html)->eof;
        return $count;
    } ],
    "HTML::TokeParser" => [ \&html, sub ($html) {
        my ($parser, $count) = (HTML::TokeParser->new(\$html), 0);
        $count += length $parser->get_trimmed_text while $parser->get_tag("a");
        return $count;
    } ],
    "XML::Parser"       => [ \&xml, events("XML::Parser") ],
    "XML::Parser::Lite" => [ \&xml, events("XML::Parser::Lite") ],
    "XML::LibXML"       => [ \&xml, sub ($xml) {
        my ($document, $sum) = (XML::LibXML->load_xml(string => $xml), 0);
        for my $item ($document->findnodes("//item")) {
            $sum += $item->findvalue("price") + length($item->getAttribute("id")) + length $item->lastChild->textContent;
            $item->setAttribute(seen => 1);
        }
        return $sum + length $document->toString;
    } ],
    "XML::LibXML parsing" => [ \&xml, sub ($xml) { XML::LibXML->load_xml(string => $xml)->findvalue("sum(//price)") } ],
    "XML::LibXML HTML"    => [ \&html, sub ($html) { XML::LibXML->load_html(string => $html)->findvalue("count(//a)") } ],
    "XML::LibXML::Reader" => [ \&xml, sub ($xml) {
        my ($reader, $count) = (XML::LibXML::Reader->new(string => $xml), 0);
        $count += $reader->nodeType while $reader->read;
        return $count;
    } ],
    "XML::LibXML::SAX"   => [ \&xml, sub ($xml) { sax("XML::LibXML::SAX")->($xml) } ],
    "XML::SAX::PurePerl" => [ \&xml, sub ($xml) { sax("XML::SAX::PurePerl")->($xml) } ],
);

my ($make, $job) = @{ $jobs{ $ARGV[0] } };
require($ARGV[0] =~ s/ .*//r =~ s{::}{/}gr . ".pm");
my $input = $make->();
for (1 .. $ARGV[1] // 1) {
    my @before = times;
    my $result = $job->($input);
    my @after  = times;
    say $after[0] + $after[1] - $before[0] - $before[1], " $result";
}
