use strict;
use warnings;
use Text::CSV_XS 'csv';

sub shown { join '|', map { defined ? (utf8::is_utf8($_) ? 'u:' : '') . s/([^ -~])/sprintf '<%x>', ord $1/ger : 'undef' } @_ }

sub read_all {
    my ($text, %attributes) = @_;
    my $csv = Text::CSV_XS->new(\%attributes);
    open my $in, '<', \$text or die;
    while (my $row = $csv->getline($in)) {
        print shown(@$row), $attributes{keep_meta_info} ? ' flags ' . shown($csv->meta_info) : '', "\n";
    }
    print '  ', shown(($csv->error_diag)[0 .. 4], $csv->eof), "\n";
}

# Each text has its odd line twice, since the first line of a file is read in another way.
read_all qq(a,"b ""c""",,""\n) x 2;
read_all qq(a,"b\nc"\r\n) x 2, binary => 1;
read_all qq(caf\xc3\xa9,"\xff",x\n) x 2, binary => 1;
read_all qq(a,b\ncaf\xc3\xa9\n);
read_all qq(a,,""\n) x 2, blank_is_undef => 1;
read_all qq(a,,""\n) x 2, empty_is_undef => 1;
read_all qq(a,b\n$_\n) for 'a"b', '"a"b', '"open', "a\rb";
read_all qq(a,b\rc,d\r\re,f\r);
read_all qq( a , "b" ,c \n) x 2, allow_whitespace => 1, keep_meta_info => 1;
read_all qq("a\\"b",c\\,d\n) x 2, escape_char => '\\';
read_all qq(a "b" c,d\n) x 2, allow_loose_quotes => 1;
read_all qq(a::b==c::"d=="==), sep => '::', eol => '==', binary => 1;
read_all qq(sep=;\na;b\nc;d\n);
read_all qq(a,b\nc,d\ne\n), strict => 1;
read_all qq(a\n# note\n\nb\n), comment_str => '#', skip_empty_rows => 1;
read_all qq(=1+1,b\n) x 2, formula => 'empty';

my $csv = Text::CSV_XS->new({ binary => 1, eol => "\n" });
open my $in, '<:utf8', \"n,name\n1,\xe2\x98\xba\n2,b\n3,c,extra\n" or die;
$csv->bind_columns(\my ($number, $name));
print shown($number, $name), "\n" while $csv->getline($in);
print 0 + $csv->error_diag, "\n";

for my $attributes ({}, { always_quote => 1 }, { quote_space => 0, quote_empty => 1, undef_str => '\N' }, { escape_char => '\\' }) {
    my $writer = Text::CSV_XS->new({ binary => 1, %$attributes });
    $writer->combine(1.5, 'a b', '', undef, 'x,"y"', "\0", "\x{263a}");
    print shown($writer->string), "\n";
}
my $plain = Text::CSV_XS->new;
print $plain->combine("a\nb") ? 'written' : $plain->error_diag . '', "\n";
{
    local $\ = '!';
    Text::CSV_XS->new({ eol => "\r\n" })->print(\*STDOUT, [1, 2]);
}

my $rows = csv(in => \"\xef\xbb\xbfID;Name\r\n1;tea\r\n2;milk\r\n", bom => 1, filter => { id => sub { $_ > 1 } });
csv(in => $rows, out => \*STDOUT, headers => [qw(name id)], eol => "\n");
open $in, '<', \join '', map "$_\n", 1 .. 6 or die;
print shown(map @$_, @{ Text::CSV_XS->new->getline_all($in, -3, 2) }), "\n";
