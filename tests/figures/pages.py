"""Read figures back, with readers and a camera that share no code with the library."""

import io

import numpy as np
import pypdfium2
import svgelements


def pixels(pdf, zoom=2):
    """The page as an array of shape (height, width, 3), at `zoom` pixels to the figure's pixel."""
    return np.asarray(pypdfium2.PdfDocument(pdf)[0].render(scale=zoom * 96 / 72).to_pil().convert("RGB"), int)


def words(pdf):
    return pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range()


def svg_colours(markup, places):
    """The channels of the last filled path over each place, by the non-zero rule; white where there is none."""
    places = np.asarray(places) @ (1, 1j)
    colours = np.full((len(places), 3), 255)
    for path in svgelements.SVG.parse(io.StringIO(markup)).elements():
        if isinstance(path, svgelements.Path) and path.fill.value is not None:
            sides = np.array(
                [(complex(s.start), complex(s.end)) for s in path if isinstance(s, svgelements.Linear)]
            )
            turning = np.angle((sides[:, 1] - places[:, None]) * np.conj(sides[:, 0] - places[:, None])).sum(
                axis=1
            )
            colours[np.abs(turning) > np.pi] = (path.fill.red, path.fill.green, path.fill.blue)
    return colours


def photographed(points, eye, size, up=(0, 0, 1)):
    """Where a pinhole at `eye` that looks at the origin, 45° from top to bottom, sees points; and their depths."""
    back = np.array(eye) / np.linalg.norm(eye)
    right = np.cross(up, back) / np.linalg.norm(np.cross(up, back))
    x, y, z = np.array([right, np.cross(back, right), back]) @ (points - eye).T
    return size / 2 * (1 + np.column_stack((x, -y)) / (-z[:, None] * np.tan(np.radians(22.5)))), -z


def crossings(page, depths):
    """For a closed polygon: each crossing's place, and the fractional indices of its upper and lower strand."""
    n, edges = len(page), np.roll(page, -1, axis=0) - page
    for i in range(n):
        for j in range(i + 2, n - (i == 0)):
            (a, b), (c, d), (e, f) = edges[i], edges[j], page[j] - page[i]
            s, t = (e * d - f * c) / (a * d - b * c), (e * b - f * a) / (a * d - b * c)
            if 0 <= s < 1 and 0 <= t < 1:
                order = sorted((i + s, j + t), key=lambda k: np.interp(k, np.arange(n), depths, period=n))
                yield page[i] + s * edges[i], *order
