use strict;
use English;
use feature "say";

sub in_english {
    "ab" =~ /a/;
    { "x" =~ /x/ }
    return "$MATCH$POSTMATCH $LAST_MATCH_END[0]";
}

sub as_empty_pattern {
    "ab" =~ /a/;
    { "x" =~ /x/ }
    return "a" =~ // ? "outer" : "inner";
}

say for in_english(), as_empty_pattern();
