#!/usr/bin/perl
# Each customer's sales from a SQLite file, in one currency at the rates of an HTTP API.
use strict;
use warnings;
use open qw(:std :encoding(UTF-8));
use FindBin;
use lib "$FindBin::Bin/lib";
use Report::Ledger;
use Report::Rates;

@ARGV == 3 or die "Usage: report DATABASE RATES-URL FIRST-DAY\n";
my ($file, $url, $day) = @ARGV;
my $rates = Report::Rates->new(url => $url);

my %total;
$total{ $_->customer } += $rates->in_base($_->amount, $_->currency)
  for Report::Ledger->new(file => $file)->sales_since($day);

printf "%-16s %10.2f %s\n", $_, $total{$_}, $rates->base
  for sort { $total{$b} <=> $total{$a} or $a cmp $b } keys %total;
