// What `-h`, `-v` and `-V` print.

const HELP = `Usage: pl2js run [switches] [--] [program.pl] [arguments]

Runs a Perl program as perl does. With no program, or with "-", it is read from standard input.

  -e CODE        a line of the program, in place of a file
  -E CODE        the same, with the features of Perl 5.36 on
  -n             run the program for each line of input
  -p             the same, and print $_ after each line
  -a             the same as -n, and split each line into @F
  -F/PATTERN/    the pattern for -a
  -l[OCTAL]      chomp each line of input, and end each print with a newline
  -0[OCTAL]      the input record separator: -0 for NUL, -00 for paragraphs
  -g             read whole files, like -0777
  -i[EXTENSION]  edit the files in place, with backups if an extension is given
  -I DIRECTORY   look for modules there first
  -M[-]MODULE    "use" (or "no") a module first; -MMODULE=a,b imports a and b
  -m[-]MODULE    the same, importing nothing
  -w, -W, -X     turn warnings on, force them on, force them off
  -c             compile, running BEGIN and "use", but do not run
  -s             turn -name and -name=value after the program into variables
  -S             look for the program on the PATH
  -x[DIRECTORY]  skip the text before the #!perl line
  -C[FLAGS]      use UTF-8 for the standard streams (S), files (D) or arguments (A)
  -v, -V[:NAME]  print the version, or the configuration
`;

const VERSION = `
This is perl 5, version 36, subversion 0 (v5.36.0) as implemented by pl2js

`;

function printing(text: string): string {
  return `print <<'TEXT';\n${text}TEXT\n`;
}

/** A Perl program that prints what the switch asks for. */
export function informationProgram(option: string): string {
  if (option === "-h") return printing(HELP);
  if (option === "-v") return printing(VERSION);
  if (option.startsWith("-V:")) return `use Config; Config::config_vars(q\0${option.slice(3)}\0);`;
  return 'use Config; print Config::myconfig(), "  \\@INC:\\n", map "    $_\\n", @INC;';
}
