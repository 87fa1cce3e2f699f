# A walk over a stash meets the names of the packages within it, which are no methods.
package Outer::Inner { sub method { } }
package Outer { sub own { } }

print "$_: ", (Outer->can($_) ? "yes" : "no"), "\n" for qw(Inner:: Outer:: :: own Outer::Inner::method);
