"""The Python lines that repeat what Yours shows."""

from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Inputs
from dashboard.models.source import source_code
from dashboard.models.yours.drawing import control_points, is_a_curve
from dashboard.models.yours.goals import FEWEST_RELAXED
from dashboard.models.yours.result import FINER
from dashboard.models.yours.whole import given_curve
from elastica.arrays import FloatArray


def python_lines(inputs: Inputs) -> str:
    """Return the lines that compute `curve`, and `shortest`, `wire` or `fit` if that was asked."""
    is_arc, resamples = inputs.get("arc", False), inputs.get("resample", False)
    if inputs.source == "drawing":
        points = control_points(inputs.points)
        if not is_a_curve(points, inputs.closed):
            return "# Nothing is drawn yet."
        call = (
            f"arc_through(points, n={inputs.n})"
            if is_arc
            else f"spline_through(points, n={inputs.n}, closed={inputs.closed})"
        )
        lines, n = [_listing("points", points), f"curve = editing.{call}"], inputs.n
    elif inputs.source == "vertices":
        curve = given_curve(inputs)[0]
        call = "Arc(vertices)" if is_arc else f"Curve(vertices, el.{curve.monodromy!r})"
        lines = [_listing("vertices", curve.polyline if is_arc else curve.vertices), f"curve = el.{call}"]
        n = inputs.get("n", curve.n)
    else:
        lines, n = [source_code(inputs)], inputs.n
    if inputs.relax and inputs.goal == "fit":
        own = "editing.centred(curve)" if inputs.get("centre") else "curve"
        lines.append(f"own = {own}{'.reversed()' * inputs.reverse}")
    if inputs.smooth:
        fine = f"editing.subdivided(curve, curve.n + {FINER * n})" if resamples and not is_arc else "curve"
        lines.append(f"curve = editing.smoothed{'_arc' * is_arc}({fine}, {inputs.smooth / 100!r})")
    lines += [f"curve = curve.resampled({n})"] * resamples
    lines += ["curve = editing.centred(curve)"] * inputs.get("centre", False)
    lines += ["curve = curve.reversed()"] * inputs.reverse
    lines.append(f"print(curve.length, {'curve.bending_energy' if is_arc else 'curve.area, curve.volume'})")
    code = "\n".join(lines + (_to_goal(inputs, n) if inputs.relax else []))
    return code.replace("\n", "\nfrom elastica.geometry import editing\n", 1) if "editing." in code else code


def _listing(name: str, points: FloatArray) -> str:
    rows = "".join(f"    {row},\n" for row in points.tolist())
    return f"import elastica as el\n\n{name} = [\n{rows}]"


def _to_goal(inputs: Inputs, n: int) -> list[str]:
    if inputs.goal == "wire":
        return [
            f"wire = el.relax_knot(curve, thickness={inputs.thickness!r} / 100 * curve.length)",
            "print(wire.energy, el.identify_knot(wire).description)",
        ]
    if inputs.goal == "fit":
        return [
            "fit = el.fit_elastica(own if own.closed else own.polyline)",
            "print(fit.length, fit.distance, fit.bending_energy, fit.greatest_curvature, fit.strays)",
        ]
    start = (
        f"curve.resampled({MAX_VERTICES})" if n > MAX_VERTICES else f"curve, n=max(curve.n, {FEWEST_RELAXED})"
    )
    return [f"*_, shortest = el.relax({start})", "print(shortest.length)"]
