"""Reduce an SVG to its geometry, checked.

svgelements stops in silence at a damaged number, draws markers and masks as shapes, and expands `<use>`
without bound. So it is given only markup that has passed through here.
"""

import re
import reprlib
from xml.etree import ElementTree
from xml.parsers import expat

from elastica.errors import InputError
from elastica.io.base import MAX_CURVES, Notes
from elastica.io.text import at_line, decoded

MAX_ELEMENTS = 20_000
MAX_NUMBERS = 200_000
_DEEPEST = 64
_LONGEST_ATTRIBUTE = 1000

_SHAPES = {"path", "polygon", "polyline", "line", "rect", "circle", "ellipse"}
_GROUPS = {"svg": "svg", "g": "g", "a": "g", "switch": "g", "defs": "defs", "symbol": "g", "use": "use"}
_LENGTHS = {"x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "ry", "width", "height"}
_ARITIES = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7}
_TRANSFORMS = {
    "matrix": (6,),
    "translate": (1, 2),
    "scale": (1, 2),
    "rotate": (1, 3),
    "skewx": (1,),
    "skewy": (1,),
}

_NUMBER = r"[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?"
_NEXT_NUMBER = re.compile(rf"[\s,]*+({_NUMBER})", re.ASCII)
_NEXT_FLAG = re.compile(r"[\s,]*+([01])", re.ASCII)
_LENGTH = re.compile(rf"\s*{_NUMBER}(?:px|mm|cm|in|pt|pc|%)?\s*", re.ASCII)
_STYLE = re.compile(r"(?<![\w-])(display|visibility|transform)\s*:([^;]*)")


def checked_markup(data: bytes, notes: Notes) -> str:
    """Return an SVG with the same shapes in the file's own units, or say which line is damaged."""
    parser = expat.ParserCreate()
    sieve = _Sieve(parser, notes)
    try:
        parser.Parse(decoded(data).lstrip(" \t"), True)
    except expat.ExpatError as error:
        raise at_line(error.lineno, f"the XML is damaged: {expat.ErrorString(error.code)}") from None
    root = sieve.holder[0]
    sieve.count(root)
    return ElementTree.tostring(root, encoding="unicode")


class _Sieve:
    def __init__(self, parser: expat.XMLParserType, notes: Notes) -> None:
        self.parser, self.notes = parser, notes
        self.holder = ElementTree.Element("file")
        self.open: list[ElementTree.Element | None] = [self.holder]
        self.by_id: dict[str, ElementTree.Element] = {}
        self.sizes: dict[ElementTree.Element, int] = {}
        self.seen = self.outlines = self.numbers = self.drawn = self.drawn_numbers = 0
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self.text, self.entity
        parser.buffer_text = True

    def fail(self, cause: str) -> InputError:
        return at_line(self.parser.CurrentLineNumber, cause)

    def entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator abbreviates its namespaces, which is harmless.
        if is_parameter or value is None or len(value) > 200 or "&" in value:
            raise self.fail(
                f"the entity {reprlib.repr(name)} is long, nested or in another file, and is not read"
            )

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag, parent = name.removeprefix("svg:"), self.open[-1]
        self.seen += 1
        _check(self.seen, MAX_ELEMENTS, "elements")
        _check(len(self.open), _DEEPEST, "levels of nesting")
        if parent is self.holder and tag != "svg":
            raise self.fail(f"the outermost element is {reprlib.repr(tag)}, not 'svg'")
        if parent is not None and tag in ("text", "image"):
            self.notes.append(f"<{tag}> elements are left out; convert them to paths")
        if parent is None or not (tag in _SHAPES or tag in _GROUPS or tag == "style"):
            self.open.append(None)
            return
        if tag == "symbol":  # It is drawn only where it is used.
            parent = ElementTree.SubElement(parent, "defs")
            if "viewBox" in attributes:
                self.notes.append("a <symbol> keeps its own size, without fitting its viewBox")
        before = self.numbers
        kept = self.geometry(tag, attributes, outermost=parent is self.holder)
        element = ElementTree.SubElement(parent, _GROUPS.get(tag, tag), kept)
        self.sizes[element] = self.numbers - before
        self.by_id[kept.get("id", "")] = element
        self.open.append(element)

    def text(self, text: str) -> None:
        if (element := self.open[-1]) is not None and element.tag == "style":
            element.text = (element.text or "") + text
            _check(len(element.text), MAX_NUMBERS, "characters in a style sheet")

    def end(self, name: str) -> None:
        if (element := self.open.pop()) is not None and element.tag == "style":
            rules = (rule.rpartition("{") for rule in (element.text or "").split("}"))
            element.text = "".join(
                f"{selectors.rpartition('*/')[2].strip()[:_LONGEST_ATTRIBUTE]}{{display:none}}"
                for selectors, _, body in rules
                if "{" not in selectors and re.search(r"display\s{0,9}:\s{0,9}none", body)
            )

    def geometry(self, tag: str, given: dict[str, str], outermost: bool) -> dict[str, str]:
        """Return the attributes that place a shape, in forms that svgelements reads in full."""
        given = given | {key: value.strip() for key, value in _STYLE.findall(given.get("style", ""))}
        # svgelements would let these inherit from an enclosing element.
        kept = {"x": "0", "y": "0"} if tag in ("rect", "use", "svg") else {}
        kept |= {"d": ""} if tag == "path" else {}
        for key, value in given.items():
            if key == "d" and tag == "path":
                kept[key] = self.path(value)
            elif key == "points" and tag in _SHAPES:
                kept[key] = " ".join(self.groups(value, 2, "points"))
            elif key == "viewBox" and tag == "svg":
                kept[key] = " ".join(self.groups(value, 4, key)[:4])
            elif key == "transform" and value != "none":
                kept[key] = self.transform(value)
            elif key in _LENGTHS and _LENGTH.fullmatch(value[:_LONGEST_ATTRIBUTE]):
                kept[key] = re.sub(_NUMBER, lambda found: repr(float(found[0])), value.strip())
            elif key in _LENGTHS and tag != "svg" and value != "auto":
                raise self.fail(f"{key} = {reprlib.repr(value)} is not a length that can be read")
            elif key.rpartition(":")[2] == "href" and tag == "use":
                if not value.startswith("#"):
                    raise self.fail("<use> points to another file, which is not opened")
                kept["href"] = value
            elif key in ("id", "class", "display", "visibility", "preserveAspectRatio"):
                kept[key] = value[:_LONGEST_ATTRIBUTE]
        if outermost and (box := kept.pop("viewBox", "").split()):
            kept |= {"width": box[2], "height": box[3]}
        return kept

    def groups(self, text: str, size: int, what: str, flags: tuple[int, ...] = ()) -> list[str]:
        """Return the numbers of a list whose length must be a multiple of `size`."""
        numbers: list[str] = []
        position = 0
        while found := (_NEXT_FLAG if len(numbers) % size in flags else _NEXT_NUMBER).match(text, position):
            if abs(float(found[1])) > 1e100:
                raise self.fail(f"the number {reprlib.repr(found[1])} is too large")
            numbers.append(found[1] if len(numbers) % size in flags else repr(float(found[1])))
            position = found.end()
            self.numbers += 1
            _check(self.numbers, MAX_NUMBERS, "numbers")
        if rest := text[position:].strip(", \t\n\r"):
            raise self.fail(f"{what} is damaged at {reprlib.repr(rest[:20])}")
        if len(numbers) % size:
            raise self.fail(f"{what} needs numbers in groups of {size}, but has {len(numbers)}")
        return numbers

    def path(self, text: str) -> str:
        if text.strip() and not text.lstrip().startswith(("m", "M")):
            raise self.fail("a path must start with M")
        words: list[str] = []
        for command in re.finditer(r"([mlhvcsqtaz])([^mlhvcsqtaz]*)", text, re.I | re.ASCII):
            letter, kind = command[1], command[1].lower()
            what = f"the path command {letter}"
            numbers = self.groups(command[2], _ARITIES.get(kind, 1), what, (3, 4) if kind == "a" else ())
            if bool(numbers) == (kind == "z"):
                raise self.fail(f"{what} has {len(numbers)} numbers")
            if words[-1:] in (["z"], ["Z"]) and kind != "m":
                words += [
                    "m",
                    "0",
                    "0",
                ]  # The same outline, but svgelements need not search back for its start.
            words += [letter, *numbers]
            self.outlines += kind == "z"
            _check(self.outlines, MAX_CURVES, "outlines")
        return " ".join(words)

    def transform(self, text: str) -> str:
        *steps, rest = text[: _LONGEST_ATTRIBUTE + 1].split(")")
        damaged = self.fail(f"the transform {reprlib.repr(text)} cannot be read")
        if rest.strip(", \t\n") or len(text) > _LONGEST_ATTRIBUTE:
            raise damaged
        parts = []
        for name, _, arguments in (step.partition("(") for step in steps):
            name = name.strip(", \t\n")
            numbers = self.groups(re.sub("px|deg", " ", arguments), 1, "the transform")
            if len(numbers) not in _TRANSFORMS.get(name.lower(), ()):
                raise damaged
            parts.append(f"{name}({' '.join(numbers)})")
        return " ".join(parts)

    def count(self, element: ElementTree.Element, depth: int = 0, transforms: int = 0) -> None:
        """Walk the drawing as svgelements will, with each `<use>` expanded, and stop at the limits."""
        self.drawn += 1
        transforms += element.get("transform", "").count(
            "("
        )  # Each element parses those of its parents again.
        self.drawn_numbers += self.sizes.get(element, 0) + transforms
        _check(self.drawn, MAX_ELEMENTS, "elements, with its <use> expanded,")
        _check(self.drawn_numbers, MAX_NUMBERS, "numbers, with its <use> expanded,")
        _check(depth, _DEEPEST, "levels of nesting, with its <use> expanded,")
        for child in element:
            self.count(child, depth + 1, transforms)
        if target := element.get("href", "")[1:]:
            if target in self.by_id:
                self.count(self.by_id[target], depth + 1, transforms)
            else:
                self.notes.append(f"<use> points to {reprlib.repr(target)}, which is not a shape in the file")


def _check(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"the SVG has more {what} than the limit of {limit:,}")
