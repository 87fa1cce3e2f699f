use v5.36;
use HTML::Entities qw(decode_entities encode_entities);
use HTML::Parser;
binmode STDOUT, ":utf8";

sub show ($value) {
    return "[" . join(",", map { show($_) } @$value) . "]" if ref $value eq "ARRAY";
    return show([ map { $_, $value->{$_} } sort keys %$value ]) if ref $value eq "HASH";
    return $value // "undef";
}

my $page = <<"END";
<!DOCTYPE html PUBLIC "x"><?pi a?><title>a <b> &amp; b</title>
<A HREF='a&amp;b' href=c checked x = y/>caf&eacute &nbspx \x{1F600} < 3<br/></a junk=">">
<!-- one -- two --><![CDATA[<i>]]><script>if (a</b) {}</SCRIPT ><!bogus></ x><p cut="
END

for my $options ([], [ xml_mode => 1 ], [ marked_sections => 1, strict_comment => 1, unbroken_text => 1 ]) {
    for my $size (1000, 7) {
        my @events;
        my $parser = HTML::Parser->new(@$options,
            default_h => [ \@events, "event, tag, attr, dtext, tokenpos, offset, line, column" ]);
        $parser->parse($_) for $page =~ /.{1,$size}/gs;
        $parser->eof;
        say show(\@events);
    }
}

my $parser = HTML::Parser->new(ignore_elements => ["script"], report_tags => [qw(a br)],
    start_h => [ sub ($self, $tag, $skipped) { say "$tag after ", length $skipped; $self->eof if $tag eq "br" },
        "self, tagname, skipped_text" ]);
say $parser->parse($page) ? "went on" : "stopped";
eval { $parser->handler(end => sub { }, "tagname attr") };
print $@ =~ s/ at .*//r;

for ("&lt;&#65;&#xe9;", "&euro;&#xD83D;&#xDE00;&#xD83D;", "&nosuch; &#1114112; &amp") {
    my $decoded = decode_entities($_);
    say join " ", $decoded, utf8::is_utf8($decoded) ? "text" : "bytes", encode_entities($decoded);
}
