"""Tables of rings, spoiled in seeded ways: titles, headers of numbers, labels, and stray lines."""

import random

import numpy as np

import elastica as el


def ring(n, seed=0, centre=0):
    t = 2 * np.pi * np.arange(n) / n + seed
    return np.column_stack((3 * np.cos(t), 2 * np.sin(t), np.sin(2 * t + seed))).round(5) + centre


def spoiled(seed):
    """Return a table's text, and the curves that it was made of."""
    chance = random.Random(seed)
    pick, phase = chance.choice, chance.randint(0, 50)
    sizes = [chance.randint(6, 14) for _ in range(chance.randint(1, 3))]
    apart, width, separator, repeats = pick([0.125, 1, 20]), pick([2, 3]), pick(",;\t "), pick([0, 1])
    title = pick(["", "My curve", "Run 7", "2020 2021 results", "# made on 3 4 2020", "O 4"])
    header, label = pick(["", "names", 0, 1, 2020]), pick(["", "first", "last", "index"])
    gap, comment = pick(["", "NaN", "X", "# next", "end of part 1", "7", "nothing"]), chance.randint(0, 40)
    clean = [ring(n, phase + k, apart * k) * (1, 1, width == 3) for k, n in enumerate(sizes)]
    names = [*["id"] * (label in ("first", "index")), *"xyz"[:width], *["id"] * (label == "last")]
    heading = names if isinstance(header, str) else [str(header + k) for k in range(len(names))]
    lines = [title] * bool(title) + [separator.join(heading)] * (header != "")
    for k, points in enumerate(clean):
        if k and (gap != "nothing" or label not in ("first", "last")):
            lines.append(separator.join([gap] * len(names)) if gap == "NaN" else gap)
        for i, point in enumerate(np.vstack((points, points[:repeats]))[:, :width].tolist()):
            cells = {"first": [k, *point], "last": [*point, k], "index": [i, *point]}.get(label, point)
            lines.append(separator.join(map(repr, cells)))
    lines[comment:comment] = ["# a remark"] * (comment < len(lines))
    return "\n".join(lines), [el.Curve(points) for points in clean]


def outcome(text, clean, **options):
    """Return "right", "wrong", "refused", or "asked" if the choices on offer lead to the right curves."""
    try:
        return "right" if el.io.decode(text.encode(), "a.csv", **options).curves == clean else "wrong"
    except el.ChoiceError as error:
        ways = [way for way in error.choices.values() if not way.keys() & options.keys()]
        is_reached = any(outcome(text, clean, **options, **way) in ("right", "asked") for way in ways)
        return "asked" if is_reached else "refused"
    except el.InputError:
        return "refused"
