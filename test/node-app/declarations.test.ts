import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { load } from "./support.ts";

const CART = String.raw`package Cart;
use v5.36;
use parent -norequire, "Base";

=head1 NAME

Cart - what a customer is buying

=head2 $cart->add(ITEM)

Adds an I<item>, as C<< $cart->add >> says. Not */ the end.

    $cart->add("tea");

=cut

sub new { my $class = shift; return bless { items => [] }, $class }
sub add { my ($self, $item, @options) = @_; push @{ $self->{items} }, $item; return $self }
# With tax.
sub total ($self, $rate = 0) { my $sum = 0; $sum += $_ for @{ $self->{items} }; return $sum * (1 + $rate) }
sub label ($name, $default = "") { die "no name" unless $name; return "<$name>" }
sub is_empty ($self) { return !@{ $self->{items} } }
sub find ($self) { return unless $self->{items}[0]; return 1 }
sub summary ($self) { return { count => scalar @{ $self->{items} }, owner => Person->new } }
sub owner ($self) { return Person->new(name => "Ann") }

package Base;
sub kind { my $self = shift; "base" }

package Person;
sub has { }
has name => (is => "ro", isa => "Str", required => 1);
has scores => (is => "rw", isa => "ArrayRef[Int]", predicate => "has_scores");
has nicks => (is => "ro", isa => "Maybe[ArrayRef[Maybe[Str]]]");
1;
`;

const APP = `import Cart, { label, total, type Person } from "./Cart.pm";
  type Is<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
  const cart = Cart.new().add("tea");
  const found = {
    total: cart.total(0.2), label: label("a"), empty: cart.is_empty(), find: cart.find(), kind: cart.kind(),
    count: cart.summary().count, name: cart.owner().name(), scores: cart.owner().scores(),
    nicks: cart.owner().nicks(),
  };
  export const known: Is<typeof found, {
    total: number; label: string; empty: boolean; find: any; kind: string;
    count: number; name: string; scores: number[]; nicks: any;
  }> = true;
  export const person: Person = cart.owner();

  // What the first release's declarations allowed.
  const many: any[] = [1, 2, 3];
  label(...many); label(); label(1, 2, 3); total.list(cart, {}); cart.total(cart).anything;
  Cart.inherited(1).more(); cart.autoloaded(1); cart.dispose(); cart.owner().scores("coerced");
  many.map(label);`;

test("declarations have names, types and POD, and TypeScript finds them", async (context) => {
  const project = new Project(context, {
    "Cart.pm": CART,
    "app.ts": APP,
    "package.json": '{ "type": "module" }',
  });
  await project.build("types", "Cart.pm");
  const text = readFileSync(project.path("Cart.d.pm.ts"), "utf8");
  expect(text).toContain("(item?: unknown, ...options: unknown[]): Cart;");
  expect(text).toContain("(name?: unknown, default_?: unknown, ...rest: unknown[]): string;");
  expect(text).toContain("* Adds an *item*, as `$cart->add` says. Not *\\/ the end.");
  expect(text).toContain('* $cart->add("tea");');
  expect(text).toContain("/** With tax. */");
  expect(text).toContain("/** what a customer is buying */");

  const ts = load("typescript");
  const program = ts.createProgram([project.path("app.ts")], {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es5.d.ts"],
    types: [],
    strict: true,
    allowArbitraryExtensions: true,
    skipDefaultLibCheck: true,
  });
  const problems = ts.getPreEmitDiagnostics(program);
  expect(problems.map((each) => ts.flattenDiagnosticMessageText(each.messageText, "\n"))).toEqual(
    [],
  );
});
