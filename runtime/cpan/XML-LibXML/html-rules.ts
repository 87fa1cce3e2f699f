// What libxml2 2.9 knows of HTML 4.
const words = (list: string): Set<string> => new Set(list.split(/\s+/));

export const INLINE =
  /* @__PURE__ */ words(`a abbr acronym applet b basefont bdo big br button cite code del dfn
  em embed font i iframe img input ins kbd label map object q s samp script select small span strike strong
  sub sup textarea tt u var`);
export const BLOCK =
  /* @__PURE__ */ words(`address area base blockquote body caption center col colgroup dd dir
  div dl dt fieldset form frame frameset h1 h2 h3 h4 h5 h6 head hr html isindex legend li link menu meta
  noframes noscript ol optgroup option p param pre style table tbody td tfoot th thead title tr ul`);
export const EMPTY = /* @__PURE__ */ words(
  "area base basefont br col frame hr img input isindex link meta param",
);
export const IN_HEAD = /* @__PURE__ */ words("script style meta link title base");
export const FRAMES = /* @__PURE__ */ words("noframes frame frameset");
/** Where a space between tags is text. */
export const HOLDS_TEXT =
  /* @__PURE__ */ words(`a abbr acronym address applet b bdo big blockquote body button
  caption center cite code dd del dfn div dt em font form h1 h2 h3 h4 h5 h6 i iframe ins kbd label legend
  li noframes noscript object p pre q s samp small span strike strong td th tt u var`);
/** The elements whose end tags may not be left out. */
export const NEEDS_END_TAG = /* @__PURE__ */ words(
  "b big center em font i s small strike strong sub sup tt u",
);
export const BOOLEAN_ATTRIBUTES =
  /* @__PURE__ */ words(`checked compact declare defer disabled ismap multiple
  nohref noresize noshade nowrap readonly selected`);

const HEADINGS = "h1 h2 h3 h4 h5 h6";
const LISTINGS = "head p pre listing xmp";

/** Start tags, and the open elements that they end. */
const ENDINGS = [
  [
    `abbr acronym b bdo big br cite code dfn em font i iframe img kbd map q s samp small span strike strong sub sup tt u var`,
    "head",
  ],
  ["a", "a head"],
  ["address menu ol pre", "head p ul"],
  [`blockquote dir div ${HEADINGS} hr listing xmp`, "head p"],
  ["body frameset", "head link p style title"],
  ["caption head title", "p"],
  ["center", "b font head i p"],
  ["col", "caption p"],
  ["colgroup", "caption col colgroup p"],
  ["dd dl", `address dir dt menu ${LISTINGS}`],
  ["dt", `address dd dir menu ${LISTINGS}`],
  ["fieldset", `a legend ${HEADINGS} ${LISTINGS}`],
  ["form", `address dir dl form hr menu ol ul ${HEADINGS} ${LISTINGS}`],
  ["li", `address dl li ${HEADINGS} ${LISTINGS}`],
  ["noscript", "script"],
  ["optgroup option", "option"],
  ["p", `b big head i p s small strike tt u ${HEADINGS}`],
  ["table", `a ${HEADINGS} ${LISTINGS}`],
  ["tbody", "caption col colgroup p tbody td tfoot th thead tr"],
  ["td th", "a b font i p span td th u"],
  ["tfoot", "caption col colgroup p tbody td th thead tr"],
  ["thead", "caption col colgroup"],
  ["tr", "caption col colgroup p td th tr"],
  ["ul", `address dir menu ol ${LISTINGS}`],
];

let endings: Map<string, Set<string>> | undefined;

export function endsElement(startTag: string, open: string): boolean {
  endings ??= new Map(
    ENDINGS.flatMap(([tags, ended]) => tags.split(" ").map((tag) => [tag, words(ended)])),
  );
  return endings.get(startTag)?.has(open) === true;
}

const RANKS = ["div", "td th", "tr", "thead tbody tfoot", "table", "head body", "html"];

/** An end tag does not end an element of a higher rank. */
export function rankOf(name: string): number {
  return RANKS.findIndex((names) => names.split(" ").includes(name));
}

/** A number gives the code of the next name, and the others follow on from it. */
const ENTITIES = `34 quot 38 amp apos 60 lt 62 gt 160 nbsp iexcl cent pound curren yen brvbar sect uml copy ordf
  laquo not shy reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14
  frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml
  Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute
  Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute
  ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash
  ugrave uacute ucirc uuml yacute thorn yuml 338 OElig oelig 352 Scaron scaron 376 Yuml 402 fnof
  710 circ 732 tilde 913 Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi
  Omicron Pi Rho 931 Sigma Tau Upsilon Phi Chi Psi Omega 945 alpha beta gamma delta epsilon zeta
  eta theta iota kappa lambda mu nu xi omicron pi rho sigmaf sigma tau upsilon phi chi psi omega
  977 thetasym upsih 982 piv 8194 ensp emsp 8201 thinsp 8204 zwnj zwj lrm rlm 8211 ndash mdash
  8216 lsquo rsquo sbquo 8220 ldquo rdquo bdquo 8224 dagger Dagger bull 8230 hellip 8240 permil
  8242 prime Prime 8249 lsaquo rsaquo 8254 oline 8260 frasl 8364 euro 8465 image 8472 weierp 8476
  real 8482 trade 8501 alefsym 8592 larr uarr rarr darr harr 8629 crarr 8656 lArr uArr rArr dArr
  hArr 8704 forall 8706 part exist 8709 empty 8711 nabla isin notin 8715 ni 8719 prod 8721 sum
  minus 8727 lowast 8730 radic 8733 prop infin 8736 ang 8743 and or cap cup int 8756 there4 8764
  sim 8773 cong 8776 asymp 8800 ne equiv 8804 le ge 8834 sub sup nsub 8838 sube supe 8853 oplus
  8855 otimes 8869 perp 8901 sdot 8968 lceil rceil lfloor rfloor 9001 lang rang 9674 loz 9824
  spades 9827 clubs 9829 hearts diams`;

let entities: Map<string, number> | undefined;

export function htmlEntities(): Map<string, number> {
  if (entities !== undefined) return entities;
  entities = new Map();
  let code = 0;
  for (const word of ENTITIES.split(/\s+/)) {
    if (/^\d/.test(word)) code = Number(word);
    else entities.set(word, code++);
  }
  return entities;
}
