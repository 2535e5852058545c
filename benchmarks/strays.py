"""Fits to seeded strips with stray points, or with too few points: each is right to 5% in length, or refused.

A strip is a piece of Euler's elastica in closed form, 400 long, measured at 40 points with a noise of up to 1.5.
Up to three points are stray: displaced, anywhere in the picture, added, or given out of order. In a third of the
strips the strays are adjacent, and in a third one is first or last.
"""

import json
import subprocess
import sys
from collections import Counter

import numpy as np
from scipy.special import ellipeinc, ellipj, ellipk

import elastica as el
from benchmarks.release import released_checkout

LENGTH, POINTS = 400.0, 40
_TIMING = """
import json, sys, time, numpy as np, elastica as el
strips = [np.array(strip) for strip in json.load(sys.stdin)]
el.fit_elastica(strips[0])
started = time.process_time()
for strip in strips:
    el.fit_elastica(strip)
print((time.process_time() - started) / len(strips))
"""


def wave(s, m):
    _, cn, _, amplitude = ellipj(s, m)
    return np.column_stack((2 * ellipeinc(amplitude, m) - s, 2 * m**0.5 * cn))


def clean_strip(rng):
    m = rng.uniform(0.05, 0.9)
    span = rng.uniform(0.6, 3) * 2 * ellipk(m)
    places = np.linspace(0, 1, POINTS)
    places[1:-1] += rng.uniform(-0.25, 0.25, POINTS - 2) / POINTS
    points = LENGTH / span * wave(rng.uniform(0, 8) + span * places, m)
    return points + rng.uniform(0.1, 1.5) * rng.normal(size=points.shape)


def spoiled_strip(seed):
    """Return the points, and which of them lie off the strip."""
    rng = np.random.default_rng(seed)
    clean, count = clean_strip(rng), rng.integers(1, 4)
    places = rng.choice(POINTS, count, replace=False)
    if seed % 3 == 1:
        places = rng.integers(POINTS - count + 1) + np.arange(count)
    elif seed % 3 == 2:
        places[0] = rng.choice([0, POINTS - 1])
    rows = [(point, False) for point in clean]
    for place in places:
        kind = rng.choice(["displaced", "anywhere", "added", "late"])
        if kind == "late":
            rows.insert(place, rows.pop(rng.integers(POINTS)))
        elif kind == "displaced":
            angle = rng.uniform(0, 2 * np.pi)
            rows[place] = clean[place] + rng.uniform(10, 150) * np.array([np.cos(angle), np.sin(angle)]), True
        else:
            anywhere = rng.uniform(clean.min(axis=0) - 60, clean.max(axis=0) + 60)
            rows[place : place + (kind == "anywhere")] = [(anywhere, True)]
    return np.array([point for point, _ in rows]), [k for k, (_, is_off) in enumerate(rows) if is_off]


def sparse_strip(seed):
    """Return 7 to 24 points of a strip, with from 0.8 to 1.6 of them to a bend."""
    rng = np.random.default_rng(seed)
    m, count = rng.uniform(0.1, 0.8), rng.integers(7, 25)
    span = (count - 1) / rng.uniform(0.8, 1.6) * 2 * ellipk(m)
    points = LENGTH / span * wave(rng.uniform(0, 8) + np.linspace(0, span, count), m)
    return points + rng.choice([0, 0.3]) * rng.normal(size=points.shape)


def outcome(points):
    try:
        fit = el.fit_elastica(points)
    except el.ElasticaError:
        return "refused", None
    return "within 5%" if abs(fit.length / LENGTH - 1) <= 0.05 else "wrong", fit


def clean_seconds(folder, strips):
    text = json.dumps([strip.tolist() for strip in strips])
    return float(subprocess.check_output([sys.executable, "-c", _TIMING], cwd=folder, input=text, text=True))


def main(count=500):
    clean = [clean_strip(np.random.default_rng(seed)) for seed in range(count // 10)]
    kinds = {
        "Up to three strays in forty": [spoiled_strip(seed)[0] for seed in range(count)],
        "About one point a bend": [sparse_strip(seed) for seed in range(count // 25)],
        "Clean": clean,
    }
    print("| Strips | Within 5% | Refused | Wrong |\n|---|---|---|---|")
    for kind, strips in kinds.items():
        counts = Counter(outcome(points)[0] for points in strips)
        print(f"| {kind} | {counts['within 5%']} | {counts['refused']} | {counts['wrong']} |", flush=True)
    with released_checkout() as released:
        now, before = (clean_seconds(folder, clean) for folder in (".", released))
    print(f"\nA clean fit takes {1e3 * now:.0f} ms, {now / before:.2f} times the release's.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
