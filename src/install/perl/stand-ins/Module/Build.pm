# Stands in for Module::Build where a Build.PL only describes its distribution. At the first sign of
# anything more it gives up, and the installer runs the script again with the real one.
package Module::Build;
use strict;
use warnings;
use Pl2js::Report ();

our $VERSION = '0.4234';

my %IS_KNOWN = map { $_ => 1 } qw(
    module_name dist_name dist_version dist_version_from dist_author dist_abstract dist_suffix
    name license release_status dynamic_config meta_add meta_merge no_index sign installdirs
    create_license create_makefile_pl create_packlist create_readme add_to_cleanup
    requires build_requires test_requires configure_requires recommends conflicts
    auto_configure_requires test_files recursive_test_files use_tap_harness tap_harness_args
    allow_pureperl needs_compiler extra_compiler_flags extra_linker_flags include_dirs c_source
    xs_files pm_files PL_files script_files scripts share_dir
);

sub give_up { exit 0 }

sub AUTOLOAD { give_up() }
sub DESTROY  { }

sub new {
    my ($class, %args) = @_;
    give_up() if $class ne __PACKAGE__ || grep { !$IS_KNOWN{$_} } keys %args;
    give_up() if $args{PL_files} && ref $args{PL_files} ne 'HASH';
    return bless { properties => \%args }, $class;
}

sub as_list {
    my ($value) = @_;
    return [ sort keys %$value ] if ref $value eq 'HASH';
    return ref $value ? $value : [ $value // () ];
}

sub with_lists {
    my ($hash) = @_;
    return $hash && { map { $_ => as_list($hash->{$_}) } keys %$hash };
}

sub create_build_script {
    my ($self) = @_;
    my %args = %{ $self->{properties} };
    my $share = ref $args{share_dir} eq 'HASH' ? $args{share_dir} : { dist => $args{share_dir} };
    my $modules = $args{pm_files};
    my $name = $args{dist_name} // $args{module_name};
    Pl2js::Report::report({
        name       => $name && $name =~ s/::/-/gr,
        needs      => { map { $_ => $args{$_} } qw(requires build_requires test_requires) },
        generators => with_lists($args{PL_files}),
        modules    => $modules && { map { $_ => $modules->{$_} =~ s{^lib/}{}r } keys %$modules },
        scripts    => as_list($args{script_files} // $args{scripts} // 'bin'),
        share      => { dist => as_list($share->{dist}), module => with_lists($share->{module}) },
    });
    return 1;
}

1;
