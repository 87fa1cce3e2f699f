use strict;
use warnings;

print scalar(gmtime $_), "\n" for 0, -1, 951782400, 2**33, -2**40;
for my $zone ('UTC', 'EST5EDT,M3.2.0,M11.1.0', 'NZST-12NZDT,M9.5.0,M4.1.0/3', 'XYZ-5:30') {
    local $ENV{TZ} = $zone;
    print join(',', localtime $_), "\n" for 1710053999, 1710054000, 1720000000;
}
