"""The Rod page's presets: first without units, then real rods, then rods that move."""

from typing import Any

_STRUT = {"start": "pin", "end": "pin", "strip": True, "diagram": "end_x"}
_ARCH = {"strip": True, "end_x": 0.9, "start_angle": 26.0, "end_angle": -26.0, "diagram": "weight"}
_BLADE = {
    "material": "steel",
    "section": "rectangle",
    "length": 300.0,
    "end": "free",
    "diagram": "force_down",
}
_RULER = _BLADE | {"width": 25.0, "height": 0.5, "strip": True}
_CORD = {"material": "rubber", "length": 600.0, "diameter": 8.0, "strip": True, "start": "pin"}

PRESETS: dict[str, dict[str, Any]] = {
    "Twisted cable": {"diagram": "twist"},
    "Euler's strut": _STRUT | {"end_x": 0.8},
    "Teardrop": _STRUT | {"end_x": 0.0},
    "Cantilever": {"end": "free", "strip": True, "force_down": 3.0, "diagram": "force_down"},
    "Heavy column": {"end": "free", "start_angle": 90.0, "weight": 9.0, "diagram": "weight"},
    "Snapping arch": _ARCH | {"weight": 100.0},
    "Plectoneme": {"twist": 4.0, "end_x": 0.35, "diagram": "twist"},
    "Tendril that reverses its hand": {
        "coils": 4.0,
        "end_x": 0.6,
        "twist": 0.0,
        "twist_stiffness": 1.3,
        "diagram": "end_x",
    },
    "Steel ruler": _RULER | {"force_down": 1.0},
    "Beam on two supports": {
        **{"material": "steel", "section": "rectangle", "length": 2000.0, "width": 80.0, "height": 6.0},
        **{"start": "pin", "end": "roller", "strip": True, "diagram": "load1_down"},
        **{"loads": 1, "load1_at": 800.0, "load1_down": 200.0},
    },
    "Coil spring": {
        **{"material": "steel", "length": 400.0, "diameter": 1.0, "coils": 6.0, "pitch": 6.0},
        **{"start": "pin", "end": "free", "force_down": 4.0, "diagram": "force_down"},
    },
    "Ribbon that tips sideways": _BLADE | {"width": 0.5, "height": 25.0, "force_down": 3.2},
    "Cable lifted from a table": _CORD
    | {"end": "roller", "end_z": 80.0, "table": True, "table_z": -4.0, "diagram": "end_z"},
    "Plucked ruler": _RULER | {"force_down": 0.5, "moving": True, "release": "loads"},
    "Swinging chain": _CORD
    | {"diameter": 4.0, "end": "pin", "end_x": 380.0, "end_z": -440.0, "side": "down", "diagram": "end_x"}
    | {"moving": True, "release": "end"},
    "Arch that snaps": _ARCH
    | {"weight": 60.0, "moving": True, "release": "sudden", "sudden": 90.0, "damping": 10.0},
    "Cable that falls on a table": _CORD
    | {
        "start": "clamp",
        "end": "roller",
        "end_z": 100.0,
        "table": True,
        "table_z": -150.0,
        "diagram": "end_z",
    }
    | {"moving": True, "release": "end", "swings": 1.0, "damping": 10.0},
}
