# Loaded before a build script. It makes MakeMaker and Module::Build build all but C and manual pages.
package Pl2js::Toolchain;
use strict;
use warnings;
no warnings 'once';
use Config ();

# What the tools expect of %Config, and programs have no use for. Nothing is installed by their rules.
my %defaults = (
    make      => $^O eq 'MSWin32' ? 'gmake' : 'make',
    eunicefix => ':',
    sharpbang => '#!',
    _a        => '.a',
    _o        => '.o',
    lib_ext   => '.a',
    obj_ext   => '.o',
    dlsrc     => 'dl_none.xs',
    man1ext   => '1',
    man3ext   => '3',
    map({ $_ => 'no-c-compiler' } qw(cc ld cpp cpprun)),
    map({ $_ => '' } qw(
        ar full_ar ranlib cccdlflags ccdlflags lddlflags ldflags cppflags libc libs libpth libperl
        perllibs ldlibpthname gccversion useshrplib usevendorprefix installstyle
        installprefix installprefixexp siteprefix siteprefixexp vendorprefix vendorprefixexp
    )),
    map({ ("install$_" => '') } qw(privlib archlib sitelib sitearch vendorlib vendorarch)),
    map({ ("install$_" => '', "installsite$_" => '', "installvendor$_" => '') }
        qw(bin script man1dir man3dir html1dir html3dir)),
);
*Config::Config = { %defaults, %Config::Config };

# Every MakeMaker object inherits from this class first, and only then from the one for its system.
package ExtUtils::MM;

sub arch_check    { 1 }
sub has_link_code { 0 }
sub needs_linking { 0 }
sub init_MANPODS  { $_[0]{$_} = {} for qw(MAN1PODS MAN3PODS) }
sub linkext       { "linkext ::\n" }
sub makefile      { '' }

# The installer reads computed prerequisites from MYMETA.json, even if the script wants none written.
sub post_initialize {
    my ($self) = @_;
    delete $self->{NO_MYMETA};
    return '';
}

# Module::Build's classes inherit from this one first. Not every system has fork, so it uses backticks.
package Module::Build::Platform::Unix;

sub have_forkpipe    { 0 }
sub have_c_compiler  { 0 }
sub process_xs_files { }
sub process_support_files { }
sub ACTION_docs      { }

# On Windows they inherit from another.
for my $name (qw(have_c_compiler process_xs_files process_support_files ACTION_docs)) {
    no strict 'refs';
    *{"Module::Build::Platform::Windows::$name"} = \&$name if $^O eq 'MSWin32';
}

1;
