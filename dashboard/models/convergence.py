"""Convergence: how accurate and how fast is the method?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import param

import elastica as el
from dashboard.models.base import Inputs, Partial
from dashboard.models.source import (
    PROBLEM_SOURCES,
    SOURCE_CONTROLS,
    SOURCE_FIELDS,
    VECTOR_CONTROLS,
    CurveModel,
)
from elastica.studies.conditioning import Conditioning, conditioning
from elastica.studies.race import RUNNERS, Race, Rules, race
from elastica.studies.refinement import Refinement, refinement

REFINEMENT_SIZES = (8, 16, 32, 64, 128, 256, 512)
RACE_SIZES = (16, 32, 64, 128, 256)
_RACE_ONLY = ("n", "warm", "holonomy", "dirichlet", "tolerance", "time_limit", "seed")


@dataclass(frozen=True)
class Accuracy:
    """The two studies of one problem, as far as they have come."""

    refinement: Refinement
    conditioning: Conditioning


class ConvergenceModel(CurveModel):
    """A problem under refinement, or the race of the solvers on the benchmark ring.

    >>> from dashboard.models.convergence import ConvergenceModel
    >>> ConvergenceModel(largest_n=64).applies("time_limit")  # That is for the race.
    False
    """

    study = param.Selector(
        objects={"Refinement": "refinement", "Solver race": "race"},
        label="Study",
        doc="Error and conditioning against n for any problem, or four solvers on the paper's ring.",
    )
    source = param.Selector(default="closed", objects=PROBLEM_SOURCES)
    n = param.Integer(64, label="Shown n", doc="The run whose curves and histories are shown.")
    largest_n = param.Integer(256, bounds=(32, 512), label="Largest n", doc="Where the study stops.")
    warm = param.Boolean(
        False, label="Warm start", doc="Start each n from the result at the one before, not from the circle."
    )
    holonomy = param.Selector(
        objects={"The ring's own": "matched", "π, as in the paper": "paper"},
        label="Holonomy",
        doc="What the bending methods are given. A half turn, of the ring's handedness, is another curve.",
    )
    dirichlet = param.Boolean(
        False, label="Dirichlet descent first", doc="Give Algorithm 1 the warm-up that the paper suggests."
    )
    tolerance = param.Number(
        1e-6, bounds=(1e-8, 1e-2), label="Tolerance", doc="On constraint error and force residual alike."
    )
    time_limit = param.Number(
        3.0, bounds=(0.001, 3), softbounds=(0.1, 3), step=0.1, label="Time limit, s", doc="For each run."
    )
    seed = param.Integer(
        0, bounds=(0, 9999), softbounds=(0, 20), label="Noise seed", doc="Chooses the noise on the circle."
    )

    plots_alone = param.Boolean(
        False, label="Plots alone", doc="Put the study's plots in place of the curves."
    )

    main = ("volume", "area", "n")
    sections: ClassVar = {
        "": ("study", *SOURCE_CONTROLS, "warm", "holonomy", "largest_n", "plots_alone"),
        "Area and volume as vectors": VECTOR_CONTROLS,
        "Rules of the race": ("dirichlet", "tolerance", "time_limit", "seed"),
    }
    view_settings = frozenset({"n", "plots_alone"})
    stops: ClassVar = {
        "n": RACE_SIZES,
        "largest_n": REFINEMENT_SIZES,
        "tolerance": (1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2),
    }
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Benchmark ring": {},
        "Figure eight": {"area": 0.0, "volume": 1.0},
        "Trefoil": {"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "volume": 1.5},
        "Translation": {"source": "translation", "area": 1.0, "volume": 1.0, "shift": 2.0},
        "Screw": {"source": "screw", "area": 1.0, "volume": 0.3},
        "The paper's race": {"study": "race"},
        "Race with warm starts": {"study": "race", "warm": True, "largest_n": 64},
        "Race with holonomy π": {"study": "race", "holonomy": "paper", "largest_n": 64},
    }

    def applies(self, name: str) -> bool:
        if name in _RACE_ONLY:
            return self.study == "race"
        if name == "source" or name in SOURCE_FIELDS:
            return self.study == "refinement" and super().applies(name)
        return True

    @classmethod
    def estimate_seconds(cls, inputs: Inputs) -> float:
        # A method's times grow geometrically up to the limit, and then it retires.
        return 7 * inputs.time_limit if inputs.study == "race" else 3.0

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        yield from _race(inputs) if inputs.study == "race" else _accuracy(inputs)


def sizes_of(inputs: Inputs) -> tuple[int, ...]:
    """The n that the study runs through. A race stops at 256."""
    ladder = RACE_SIZES if inputs.study == "race" else REFINEMENT_SIZES
    return (*(n for n in ladder[:-1] if n < inputs.largest_n), min(inputs.largest_n, ladder[-1]))


def problem_of(inputs: Inputs) -> tuple[Any, Any, el.Monodromy]:
    """The area, volume and monodromy to study. Of a symmetric curve that is one period."""
    if inputs.source == "symmetric":
        p, q = inputs.p, inputs.q
        if math.gcd(p, q) != 1:
            raise el.InputError(f"p = {p} and q = {q} must be coprime")
        return inputs.area / q, inputs.volume / q, el.Monodromy.screw(math.tau * (p % q) / q, 0.0)
    area, volume = (
        (inputs.get(f"{name}_x", 0.0), inputs.get(f"{name}_y", 0.0), inputs[name])
        for name in ("area", "volume")
    )
    return area, volume, el.Monodromy.screw(inputs.get("angle", 0.0), inputs.get("shift", 0.0))


def rules_of(inputs: Inputs) -> Rules:
    holonomy = -math.pi if inputs.holonomy == "paper" else None
    return Rules(inputs.tolerance, inputs.time_limit, inputs.warm, inputs.dirichlet, holonomy, inputs.seed)


def _accuracy(inputs: Inputs) -> Iterator[Partial]:
    problem, sizes = problem_of(inputs), sizes_of(inputs)
    stages = zip(refinement(*problem, sizes), conditioning(*problem, sizes), strict=True)
    for done, stage in enumerate(stages, 1):
        # The picture needs the three coarsest, and they take no time. Sooner, it would flicker in a drag.
        if done >= 3:
            yield Partial(Accuracy(*stage), done / len(sizes), f"Done up to n = {sizes[done - 1]}")


def _race(inputs: Inputs) -> Iterator[Partial]:
    sizes = sizes_of(inputs)
    coming = [f"{label} at n = {n}" for n in sizes for label in RUNNERS.values()]
    study: Race
    for done, study in enumerate(race(sizes, rules_of(inputs)), 1):
        yield Partial(study, done / len(coming), coming[min(done, len(coming) - 1)])
