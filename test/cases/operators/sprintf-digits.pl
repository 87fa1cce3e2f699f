# Floats are rounded exactly, with ties to even, at any precision.
printf "%.0f %.0f %.0f %.1f %.2f %.2f\n", 0.5, 1.5, 2.5, 0.25, 0.125, 2.675;
printf "%.0e %.1e %g %g %#g %.10g\n", 25, 125, 100000, 1234567, 1.5, 1 / 3;
printf "%.110f\n%f\n%.30e\n", 2**-100, 1e25, 0.1;
printf "%a %.2a %A %a\n", 3.14, 1.999, -0.5, 5e-324;
printf "%d %u %x %#o %#b %hhd %+.3d|%-5d|%05d\n", 1e20, -1, ~0, 8, 5, 200, 7, -3, -3;
printf "%2\$s %s %*3\$d %vd %*vx\n", "a", "b", 4, ":", "1.2";
printf "%5s|%-5s|%.2s|%05s|%c%%\n", "ab", "ab", "abc", "ab", 65;
printf "%d %5.1f %s\n", 9**9**9, -9**9**9, sprintf("%z");
