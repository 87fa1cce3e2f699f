#!/usr/bin/perl
use strict;
use warnings;

our $runs;
$runs++;
my $query = $ENV{QUERY_STRING};
die "no headers\n" if $query eq "die";
if ($query eq "away") { print "Location: /elsewhere\n\n"; exit }
read STDIN, my $body, $ENV{CONTENT_LENGTH} // 0;
print "Status: 201 Created\r\nContent-Type: text/plain\r\n\r\n";
print "run $runs $ENV{REQUEST_METHOD} $body", $ENV{LEFT_BEHIND} // "";
$ENV{LEFT_BEHIND} = 1;
system "echo", " from a child" if $query eq "child";
exit 0;
