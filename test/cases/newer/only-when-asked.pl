# A program of 5.36 or before may use the newer words as it likes.
use feature ':all';
no warnings;
sub class { "class(@_)" }
sub field { "field(@_)" }
sub method { "method(@_)" }
sub ADJUST { 'adjusted' }
sub trim { 'its own' }
say class 1;
say field 2;
method 3;
say ADJUST(), ' ', trim(' x '), " $]";
say eval "use $_; 1" ? "$_ runs" : $@ =~ s/ at .*//sr for 'v5.36', 'v5.36.1', 'v5.37', 'v5.42';
