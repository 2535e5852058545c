"""Curves of known knots, from Conway's notation and from braid words."""

import numpy as np

import elastica as el

# Conway's notation of the two-bridge knots, and braid words of the others.
CONWAY = {
    "3_1": 3, "4_1": 22, "5_1": 5, "5_2": 32, "6_1": 42, "6_2": 312, "6_3": 2112,
    "7_1": 7, "7_2": 52, "7_3": 43, "7_4": 313, "7_5": 322, "7_6": 2212, "7_7": 21112,
    "8_1": 62, "8_2": 512, "8_3": 44, "8_4": 413, "8_6": 332, "8_7": 4112, "8_8": 2312,
    "8_9": 3113, "8_11": 3212, "8_12": 2222, "8_13": 31112, "8_14": 22112,
}  # fmt: skip
BRAIDS = {
    "8_5": (1, 1, 1, -2, 1, 1, 1, -2),
    "8_10": (1, 1, 1, -2, 1, 1, -2, -2),
    "8_15": (1, 1, -2, 1, 3, 2, 2, 2, 3),
    "8_16": (1, 1, -2, 1, 1, -2, 1, -2),
    "8_17": (1, 1, -2, 1, -2, 1, -2, -2),
    "8_18": (1, -2) * 4,
    "8_19": (1, 2) * 4,
    "8_20": (1, 1, 1, -2, -1, -1, -1, -2),
    "8_21": (1, 1, 1, 2, -1, -1, 2, 2),
}


def closed_braid(word, each=6):
    """The strand that starts innermost, until it closes."""
    track, parts, u = 0, [], np.arange(each) / each
    while track or not parts:
        for place, letter in enumerate(word):
            move = (track == abs(letter) - 1) - (track == abs(letter))
            radius, angle = 4 + track + move * u, 2 * np.pi * (place + u) / len(word)
            height = move * np.sign(letter) * np.sin(np.pi * u)
            parts.append(np.column_stack((radius * np.cos(angle), radius * np.sin(angle), height)))
            track += move
    return el.Curve(np.vstack(parts))


def two_bridge(notation, each=4):
    """The plat of four strands whose middle and left pairs twist by turns, as often as the digits say."""
    digits = [int(digit) for digit in str(notation)]
    digits = digits if len(digits) % 2 else [*digits[:-1], digits[-1] - 1, 1]
    word = [(2, -1)[place % 2] for place, digit in enumerate(digits) for _ in range(digit)]
    strands, u = [], np.arange(each) / each
    for track in range(4):
        parts = []
        for place, letter in enumerate(word):
            move = (track == abs(letter) - 1) - (track == abs(letter))
            parts.append(
                np.column_stack((track + move * u, place + u, move * np.sign(letter) * np.sin(np.pi * u)))
            )
            track += move
        strands.append(np.vstack([*parts, (track, len(word), 0)]))
    down = {int(strand[-1, 0]): strand[::-1] for strand in strands}
    first = strands[0]
    second = down[int(first[-1, 0]) ^ 1]
    third = strands[int(second[-1, 0]) ^ 1]
    return el.Curve(np.vstack((first, second, third, down[int(third[-1, 0]) ^ 1])))


def prime_knot(name):
    return two_bridge(CONWAY[name]) if name in CONWAY else closed_braid(BRAIDS[name])


def mirror_image(curve):
    return el.Curve(curve.vertices * (1, 1, -1))


def crumpled(curve, seed, folds=12):
    """The same knot, finely divided, after shears of space that bend it out of all recognition."""
    rng = np.random.default_rng(seed)
    points = curve.resampled(4000).vertices
    points = (points - points.mean(axis=0)) / points.std(axis=0)
    for fold in range(folds):
        waves = np.sin(rng.uniform(1, 2.5) * points[:, (fold + 1) % 3] + rng.uniform(0, 7))
        points[:, fold % 3] += 0.5 * waves
    return el.Curve(points)
