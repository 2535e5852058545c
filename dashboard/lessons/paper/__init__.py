"""The paper's figures: a lesson whose step N is `?figure=N`, and a still of each for the gallery."""

import zlib
from functools import cache
from pathlib import Path

from dashboard.components.packets import packet
from dashboard.lessons.reading import Lesson, read_lesson

STILLS = Path(__file__).with_name("stills")


@cache
def figures_lesson() -> Lesson:
    return read_lesson(Path(__file__).with_name("figures.md"))


def file_stem(number: int) -> str:
    return f"figure-{number:02}"


@cache
def packed_gallery() -> bytes:
    """Return what web/frame/gallery.js shows. Some figures take seconds, so `make stills` draws them beforehand."""
    lesson = figures_lesson()
    figures = [
        {"title": step.title, "still": (STILLS / f"{file_stem(number)}.svg").read_text(encoding="utf-8")}
        for number, step in enumerate(lesson.steps, 1)
    ]
    return zlib.compress(packet({"summary": lesson.summary, "figures": figures})[0])
