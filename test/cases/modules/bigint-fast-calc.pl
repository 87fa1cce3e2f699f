use Math::BigInt only => "FastCalc";
print Math::BigInt->config("lib"), "\n";
print Math::BigInt->new("999999999999999999999")->binc->bmul(-3), "\n";
