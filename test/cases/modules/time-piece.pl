use strict;
use warnings;
use Time::Piece;
use Time::Seconds;

$ENV{TZ} = "CET-1CEST,M3.5.0,M10.5.0/3";
my $leap = gmtime(951827696);
print join("|", $leap, map { scalar $leap->$_ } qw(ymd hms mdy datetime monname fullday yy wday yday week mjd month_last_day is_leap_year strftime)), "\n";

my $local = localtime(1626000000);
print join("|", $local, $local->tzoffset, $local->isdst, $local->strftime("%F %T %Z"), scalar $local->truncate(to => "quarter")), "\n";
print join("|", $leap + ONE_DAY, $leap->add_months(-3), $leap->add_years(1), $leap < $local), "\n";

my $span = $local - $leap;
print join("|", ref $span, $span, int $span->days, $span->pretty), "\n";

print Time::Piece->strptime(@$_)->datetime, "\n"
    for ["3rd Nov, 1943", "%drd %b, %Y"], ["01/02/03 4:05 pm", "%D %I:%M %p"], ["2020-06-01T12:00:00+0230", "%FT%T%z"], ["2021 060", "%Y %j"];
eval { Time::Piece->strptime("2020-13-01", "%Y-%m-%d") };
print $@ =~ s/ at .*//sr, "\n";
