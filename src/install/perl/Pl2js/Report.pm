# Gives a result to the installer, as JSON, apart from whatever the program prints.
package Pl2js::Report;
use strict;
use warnings;

sub json {
    my ($value) = @_;
    return 'null' unless defined $value;
    return '[' . join(',', map { json($_) } @$value) . ']' if ref $value eq 'ARRAY';
    if (ref $value eq 'HASH') {
        my @names = grep { defined $value->{$_} } sort keys %$value;
        return '{' . join(',', map { json($_) . ':' . json($value->{$_}) } @names) . '}';
    }
    my $text = ref \$value eq 'VSTRING' ? sprintf('v%vd', $value) : "$value";
    utf8::encode($text) if utf8::is_utf8($text);
    $text =~ s/([\x00-\x1f"\\])/sprintf '\u%04x', ord $1/ge;
    return qq{"$text"};
}

sub report {
    my ($value) = @_;
    my $path = $ENV{PL2JS_REPORT};
    open my $file, '>:raw', $path or die "Cannot write $path: $!\n";
    print {$file} json($value);
    close $file or die "Cannot write $path: $!\n";
}

1;
