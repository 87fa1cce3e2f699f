use v5.36;
use File::Temp "tempdir";
use XML::LibXML;
use XML::LibXML::Reader;
use XML::LibXML::SAX;
use XML::LibXML::SAX::Builder;
binmode STDOUT, ":utf8";

my $source = qq{<r xmlns="urn:r" xmlns:p="urn:p"><p:a k="1" n="\xc3\xa9">x<b/><c></c></p:a><!--c--><d xml:id="i">2</d></r>};
my $document = XML::LibXML->load_xml(string => $source);
my $context  = XML::LibXML::XPathContext->new($document);
$context->registerNs(r => "urn:r");
$context->registerFunction(twice => sub ($value) { $value->to_literal x 2 });
$context->registerVarLookupFunc(sub { 40 }, undef);
say $context->findvalue($_) for '//r:d + $x', 'twice(//p:a)', 'name(id("i"))', 'count(//namespace::*)';
say $document->documentElement->toStringC14N(1);

# Nodes keep their namespaces as they move, and outlive their documents.
my $other = XML::LibXML::Document->new("1.0", "KOI8-R");
$other->setDocumentElement($other->createElement("o"));
my ($moved) = $context->findnodes("//p:a");
say $moved->cloneNode(1);
$other->documentElement->appendChild($moved);
$moved->appendTextChild(t => "\x{416}\x{263a}<");
my $kept = $document->documentElement->removeChild($document->documentElement->lastChild);
undef $_ for $document, $context;
XML::LibXML->load_xml(string => $source)->documentElement->firstChild->unbindNode for 1 .. 1000;
say $kept, " ", ref $kept->parentNode;
say $other->toString(1) =~ s/([^\0-\x7f])/sprintf "\\x%x", ord $1/ger;
say XML::LibXML->load_xml(string => $other->toString)->findvalue("//*[local-name() = 't']");

eval { XML::LibXML->load_xml(string => "<a>\n<b x=1/></a>") };
my $error = $@;
$error = $error->_prev while $error->_prev;
print join " ", $error->line, $error->code, $error->message;
eval { $other->findnodes("//a[") };
print $@;

my $schema = XML::LibXML::Schema->new(string =>
    '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="integer"/></schema>');
print eval { $schema->validate(XML::LibXML->load_xml(string => "<n>$_</n>")); "valid\n" } // $@->message for 1, "x";

my $reader = XML::LibXML::Reader->new(string => $source);
print join(":", $reader->nodeType, $reader->name, $reader->depth, $reader->isEmptyElement), " " while $reader->read;
say "";
say XML::LibXML::SAX->new(Handler => XML::LibXML::SAX::Builder->new)->parse_string('<a xmlns:p="urn:p"><p:b k="v">t</p:b></a>');

my $html = qq{<title>T</title><p class=a>one &eacute; &nosuch <b>b<p>two<ul><li>x<li><a href="a b">y</ul><input checked><script>a<b</script>};
print XML::LibXML->load_html(string => $html, recover => 2)->toStringHTML;
print XML::LibXML->load_xml(load_ext_dtd => 0, string => qq{<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "x">
    <html><head/><body lang="en"><a name="n"/><br/>&#13;</body></html>})->toString;

my $folder = tempdir(CLEANUP => 1);
open my $file, ">", "$folder/part" or die;
print $file "outside";
close $file;
my $external = qq{<!DOCTYPE a [<!ENTITY e SYSTEM "$folder/part">]><a>(&e;)</a>};
my @reading  = (expand_entities => 1, load_ext_dtd => 1);
for my $options ([@reading], [ @reading, expand_entities => 0 ], [ @reading, load_ext_dtd => 0 ],
    [ @reading, ext_ent_handler => sub { "given" } ]) {
    say XML::LibXML->new(@$options)->parse_string($external)->documentElement->textContent;
}
