"""A knot's name as a readout."""

import elastica as el
from dashboard.pages.base import Readout


def knot_readout(knot: el.KnotType) -> Readout:
    tip = (
        f"{knot.description}. Its Alexander polynomial is {knot.formula}, and its signature {knot.signature}."
    )
    if not knot.closures:
        return Readout("Knot", knot.label, tip)
    tip += " Each closure joins both ends to a far point."
    return Readout(
        "Knot",
        f"{knot.label}, {knot.share:.0%}",
        tip + "".join(f" Or {k.description}." for k in knot.others[:2]),
    )
