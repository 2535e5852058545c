"""The plots along a rod, and that of its energy as it moves."""

import numpy as np

import elastica as el
from dashboard.components.chart import Axis, Chart, Trace
from dashboard.models.base import Inputs
from dashboard.models.rod.materials import named
from dashboard.models.rod.motion import LetGo
from dashboard.pages.rod.body import thinned


def along_the_rod(rod: el.Rod, inputs: Inputs) -> list[Chart]:
    """In a plane a bend has a sign, and sagging is positive. In space it has only a size."""
    kept = thinned(rod)
    table = {name: column[kept] for name, column in rod.table.items()}
    s, along = table["s"], Axis(named(inputs, "distance along the rod", "length"), limits=(0, rod.length))
    curvature, moment, twisted = (
        table["curvature"],
        table["bending_moment"],
        slice(0 if inputs.strip else None),
    )
    if inputs.strip:
        curvature, moment = -np.vecdot(rod.curvatures, rod.frames[:, :, 1])[kept], -table["moment_y"]
    sign = ", sagging positive" * inputs.strip
    charts = [
        Chart(
            f"{caption}{sign}",
            [
                Trace(s, bending, name="bending" * (not inputs.strip)),
                Trace(s[twisted], twist[twisted], colour="accent", name=name),
            ],
            along,
            Axis(named(inputs, kind, kind), format="%.6g"),
        )
        for caption, kind, bending, twist, name in (
            ("Moment", "moment", moment, table["torque"], "torque"),
            ("Curvature", "curvature", curvature, table["twist_rate"], "twist"),
        )
    ]
    if "stress" in table:
        up = Axis("stress, MPa", limits=(0, 1.05 * (rod.peak_stress or 1)))
        charts.insert(
            1, Chart("Stress at the surface", [Trace(s, table["stress"], colour="volume")], along, up)
        )
    return charts


def energy_chart(moved: LetGo, inputs: Inputs) -> Chart:
    """The loads' energy counts from its least so far, so that all four curves share a scale."""
    motion = moved.motion
    lowest = motion.potential_energies.min()
    marks = [
        Trace(motion.times, motion.energies - lowest, colour="ink", name="total"),
        Trace(motion.times, motion.kinetic_energies, colour="volume", name="kinetic"),
        Trace(motion.times, motion.elastic_energies, name="elastic"),
        Trace(
            motion.times,
            motion.potential_energies - lowest,
            colour="area",
            dash="dashed",
            name="of the loads",
        ),
    ]
    time = Axis(named(inputs, "time t", "time"), limits=(0, moved.duration))
    return Chart(
        "Energy",
        marks,
        time,
        Axis(named(inputs, "energy", "energy"), format="%.6g"),
        beside=True,
        cursor=True,
    )
