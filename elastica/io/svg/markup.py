"""An SVG's markup, styles and numbers, checked. svgelements stops in silence at a damaged number."""

import re
import reprlib
from functools import cache
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from elastica.errors import InputError
from elastica.io.base import MAX_CURVES, Notes
from elastica.io.text import at_line, decoded

MAX_ELEMENTS = 20_000
MAX_NUMBERS = 200_000
DEEPEST = 64

_ARITIES = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7, "z": 1}
_TRANSFORM = re.compile(r"matrix6|(translate|scale)[12]|rotate[13]|(translate|scale|skew)[xy]1")
_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_NEXT_NUMBER = re.compile(rf"[\s,]*+({_NUMBER})", re.ASCII)
_NEXT_FLAG = re.compile(r"[\s,]*+([01])", re.ASCII)
_PIXELS = {"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "pt": 96 / 72, "pc": 16}
# Longer selectors can take a time that grows as a power of the file's size.
_SELECTOR = re.compile(r"\s*+[\w.#*:-]++(?:[\s>]++[\w.#*-]++)?\s*")


def check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the SVG has more {what} than the limit of {limit:,}")


def parsed(data: bytes, notes: Notes) -> tuple[Element, dict[Element, int]]:
    """Return the outermost element, with every style turned into attributes, and the line of each."""
    parser, builder, lines, opened = expat.ParserCreate(), TreeBuilder(), {}, []

    def start(tag: str, attributes: dict[str, str]) -> None:
        opened.append(builder.start(tag.removeprefix("svg:"), attributes))
        lines[opened[-1]] = parser.CurrentLineNumber
        check(len(lines), MAX_ELEMENTS, "elements")
        check(len(opened), DEEPEST, "levels of nesting")

    def entity(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator abbreviates its namespaces, which is harmless.
        if is_parameter or value is None or len(value) > 200 or "&" in value:
            raise at_line(parser.CurrentLineNumber, "an entity is long, nested or in another file")

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: builder.end(opened.pop().tag)
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, entity
    try:
        parser.Parse(decoded(data).lstrip(" \t"), True)
    except expat.ExpatError as error:
        raise at_line(error.lineno, f"the XML is damaged: {expat.ErrorString(error.code)}") from None
    if (root := builder.close()).tag != "svg":
        raise at_line(lines[root], f"the outermost element is {reprlib.repr(root.tag)}, not 'svg'")
    _apply_styles(root, len(lines), notes)
    return root, lines


def _apply_styles(root: Element, elements: int, notes: Notes) -> None:
    import cssselect2
    import tinycss2 as css

    declared = cache(lambda text: [d for d in css.parse_blocks_contents(text) if d.type == "declaration"])
    sheet, matcher = "".join(style.text or "" for style in root.iter("style")), cssselect2.Matcher()
    check(len(sheet), MAX_NUMBERS, "characters in style sheets")
    check(elements * (sheet.count(":") + sheet.count(",")), 10**7, "pairs of an element and a style")
    work = 0
    for rule in css.parse_stylesheet(sheet, skip_comments=True, skip_whitespace=True):
        text = css.serialize(rule.prelude) if rule.type == "qualified-rule" else ""
        if all(map(_SELECTOR.fullmatch, text.split(","))):
            work += elements * sum(len(part.replace(">", " ").split()) - 1 for part in text.split(","))
            for selector in cssselect2.compile_selector_list(rule.prelude):
                matcher.add_selector(selector, declared(css.serialize(rule.content)))
        else:
            notes.append(f"the style rule {reprlib.repr(text or rule.serialize())} is not applied")
    for node in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
        own = node.etree_element.attrib
        found = [item for *_, pseudo, items in matcher.match(node) if not pseudo for item in items]
        found += declared(own.get("style", "")[:5000])
        check(work := work + len(found), 300_000, "uses of a style")
        for item in sorted(found, key=lambda item: item.important):
            own[item.lower_name] = css.serialize([t for t in item.value if t.type != "comment"]).strip()


def numbers(text: str, size: int, what: str, flags: tuple[int, ...] = ()) -> list[float]:
    """Return the numbers of a list whose length must be a multiple of `size`."""
    values, position = list[float](), 0
    while found := (_NEXT_FLAG if len(values) % size in flags else _NEXT_NUMBER).match(text, position):
        if abs(float(found[1])) > 1e100:
            raise InputError(f"the number {reprlib.repr(found[1])} is too large")
        values.append(int(found[1]) if len(values) % size in flags else float(found[1]))
        position = found.end()
        check(len(values), MAX_NUMBERS, "numbers")
    if rest := text[position:].strip(", \t\n\r"):
        raise InputError(f"{what} is damaged at {reprlib.repr(rest[:20])}")
    if len(values) % size:
        raise InputError(f"{what} needs numbers in groups of {size}, but has {len(values)}")
    return values


def length(key: str, text: str, whole: float) -> float:
    """Return a length in the drawing's units. A percentage is of `whole`."""
    found, units = re.fullmatch(rf"\s*({_NUMBER})(\w*|%)\s*", text, re.ASCII), _PIXELS | {"%": whole / 100}
    if not found or found[2] not in units:
        raise InputError(f"{key} = {reprlib.repr(text)} is not a length that can be read")
    return float(found[1]) * units[found[2]]


def path_words(text: str) -> list[str]:
    """Return path data in a form that svgelements reads as a browser does."""
    if text.strip() and not text.lstrip().startswith(("m", "M")):
        raise InputError("a path must start with M")
    words, last, outlines = list[str](), "m", 0
    for command in re.finditer(r"([mlhvcsqtaz])([^mlhvcsqtaz]*)", text, re.I | re.ASCII):
        letter, kind, what = command[1], command[1].lower(), f"the path command {command[1]}"
        values = numbers(command[2], _ARITIES[kind], what, (3, 4) if kind == "a" else ())
        if bool(values) == (kind == "z"):
            raise InputError(f"{what} has {len(values)} numbers")
        # A null step keeps it from searching back for a start, or from mirroring the wrong control point.
        if (last == "z" and kind != "m") or last + kind in ("qs", "ts", "ct", "st"):
            words += ["m" if last == "z" else "l", "0", "0"]
        if kind == "a":  # An arc without a radius is a line.
            for arc in zip(*[iter(values)] * 7, strict=True):
                words += map(str, [letter, *arc] if all(arc[:2]) else ["lL"[letter == "A"], *arc[5:]])
        else:
            words += [letter, *map(str, values)]
        last, outlines = kind, outlines + (kind == "z")
        check(outlines, MAX_CURVES, "outlines")
        check(len(words), 2 * MAX_NUMBERS, "numbers")
    return words


def transform(text: str) -> str:
    *steps, rest = text[:1001].split(")")
    parts = [
        (name.strip(", \t\n"), numbers(re.sub("px|deg", " ", arguments), 1, "the transform"))
        for name, _, arguments in (step.partition("(") for step in steps)
    ]
    is_sound = all(_TRANSFORM.fullmatch(f"{name.lower()}{len(values)}") for name, values in parts)
    if not is_sound or rest.strip(", \t\n") not in ("", "none") or len(text) > 1000:
        raise InputError(f"the transform {reprlib.repr(text)} cannot be read")
    return " ".join(f"{name}({' '.join(map(str, values))})" for name, values in parts)
