"""Two ways to follow the page's rod over the range of one input."""

import contextlib
import math
from collections.abc import Generator, Sequence

import numpy as np

import elastica as el
from dashboard.models.base import Inputs, Partial
from dashboard.models.rod.problem import arguments, solved

_CHANGED = {"twist": "twist", "weight": "weight", "load1_down": "loads"}
_LED_STEPS, _SNAP = 40, 0.15  # Over the whole range; and in lengths, the most that a point moves in one.


def traced(rod: el.Rod, inputs: Inputs, varied: str, low: float, high: float) -> el.LoadPath:
    """Return the path through a rod, with its unstable branches, or as much of it as can be followed."""
    value, name = inputs[varied], _CHANGED.get(varied, "end")
    near, far = (low, high) if value - low <= high - value else (high, low)
    last = arguments(inputs.replaced(**{varied: far})).get(name, 0 if name == "twist" else (0, 0, 0))
    try:
        return el.load_path(rod, since=min(0, (near - value) / (far - value)), **{name: last})
    except el.ConvergenceError as error:
        if isinstance(error.partial, el.LoadPath) and error.partial.branches:
            return error.partial
        raise


def led(
    inputs: Inputs, varied: str, low: float, high: float
) -> Generator[Partial, None, Sequence[list[el.Rod]]]:
    """Lead a rod both ways until it first touches something. Return its stretches from one snap to the next."""
    first, stretches = solved(inputs), []
    for goal in (low, high):
        steps, last = math.ceil(_LED_STEPS * abs(goal - inputs[varied]) / (high - low)), first
        stretches.append([first])
        with contextlib.suppress(el.ElasticaError, ImportError):
            for value in np.linspace(inputs[varied], goal, steps + 1)[1:].tolist():
                rod = solved(inputs.replaced(**{varied: value}), initial=last)
                if bool(rod.contacts) > bool(first.contacts):
                    break
                if np.abs(rod.points - last.points).max() > _SNAP * rod.length:
                    stretches.append([])
                stretches[-1].append(last := rod)
                yield Partial(None)  # In a browser, a drag can have its turn here.
    return stretches
