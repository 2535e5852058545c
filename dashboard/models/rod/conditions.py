"""Which of the Rod page's inputs matter, given the others."""

import re
from typing import Any

from dashboard.models.rod.fields import MOST_LOADS, MOST_SUPPORTS
from dashboard.models.rod.materials import SIZES

_NUMBERED = re.compile(r"(?:remove_)?((load|support)(\d))(_\w+)?")


def applies(model: Any, name: str) -> bool:
    if model.strip and (name.endswith(("_y", "_swing", "_in")) or name == "pitch"):
        return False
    if found := _NUMBERED.fullmatch(name):
        part, kind, k, field = found.groups()
        return int(k) <= getattr(model, f"{kind}s") and (field != "_x" or getattr(model, part) == "pin")
    if name.startswith(("start_", "end_")):
        end, field = name.split("_")
        holds = {"x": ("clamp", "pin"), "angle": ("clamp",), "swing": ("clamp",)}
        return getattr(model, end) in holds.get(field, ("clamp", "pin", "roller"))
    return bool(_CONDITIONS[name](model)) if name in _CONDITIONS else True


def _has_size(name: str) -> Any:
    return lambda model: model.material != "none" and name in SIZES[model.section]


def _is_twistable(model: Any) -> bool:
    return model.start == model.end == "clamp" and not model.strip


def _can_vibrate(model: Any) -> bool:
    """Under a moment of fixed direction a rod in space has no energy, and so no modes."""
    moments = (getattr(model, f"load{k + 1}_moment") for k in range(model.loads))
    return not model.moving and (model.strip or not any(moments))


_CONDITIONS = {
    **dict.fromkeys(("section", "length", "gravity"), lambda model: model.material != "none"),
    **dict.fromkeys(("young", "density", "poisson"), lambda model: model.material == "other"),
    **{name: _has_size(name) for name in ("diameter", "wall", "width", "height")},
    **dict.fromkeys(("force_down", "force_in"), lambda model: model.end == "free"),
    **dict.fromkeys(("hold", "release", "swings", "damping"), lambda model: model.moving),
    "let_go": lambda model: not model.moving,
    "show_modes": _can_vibrate,
    "force_back": lambda model: model.end in ("free", "roller"),
    "side": lambda model: "free" not in (model.start, model.end),
    "twist": _is_twistable,
    "twist_stiffness": lambda model: model.material == "none" and _is_twistable(model),
    "taper": lambda model: model.material == "none",
    "pitch": lambda model: model.coils,
    "add_load": lambda model: model.loads < MOST_LOADS,
    "add_support": lambda model: model.supports < MOST_SUPPORTS,
    "table_z": lambda model: model.table,
    "shape": lambda model: model.shape,
    "sudden": lambda model: model.moving and model.release == "sudden",
    "mode": lambda model: model.show_modes and _can_vibrate(model),
}
