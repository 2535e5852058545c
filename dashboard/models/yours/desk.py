"""The files that a visitor has opened, so that whichever curve is on show has its own choices beside it."""

from dataclasses import dataclass, field, replace

from dashboard.limits import MAX_UPLOAD_BYTES
from dashboard.models.yours.history import MOST_STEPS
from dashboard.models.yours.model import YoursModel
from dashboard.models.yours.upload import Opened, Upload

_MOST_BYTES = 2 * MAX_UPLOAD_BYTES
# A table that keeps more than this share of its lines has been corrected. Any other is a new one.
_SAME_LINES = 2 / 3


@dataclass(frozen=True)
class UploadAttempt:
    """A file with its choices, and what came of it: curves, or an error and the ways out that it offers."""

    upload: Upload
    labels: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    error: str = ""
    offers: dict[str, dict] = field(default_factory=dict)


class Desk:
    """It outlasts a visit to another page. Undo brings back a curve, and the curve finds its file here."""

    def __init__(self) -> None:
        self.failed: UploadAttempt | None = None
        self.pasted = ""
        self._by_curve: dict[tuple[str, bool], UploadAttempt] = {}

    def current(self, model: YoursModel) -> UploadAttempt | None:
        """Return the attempt that has just failed, or else the one that gave the curve on show."""
        return self.failed or self._on_show(model)

    def received(self, name: str, data: bytes, model: YoursModel) -> Upload:
        """Return a new upload. A corrected one keeps its choices, but for those that go by a line's number."""
        last = self.current(model)
        if not last or not _is_same_table(last.upload, name, data):
            return Upload(name, data)
        answers = {
            label: options for label, options in last.upload.answers.items() if "header" not in options
        }
        return replace(last.upload, data=data, answers=answers)

    def show(self, upload: Upload, result: Opened, model: YoursModel) -> None:
        """Hand a file's curve to the model. Edits that were meant for another file would change this one."""
        before, key = self._on_show(model), (result.vertices, result.values["arc"])
        self.failed = None
        self._by_curve.pop(key, None)
        self._by_curve[key] = UploadAttempt(replace(upload, index=result.index), result.labels, result.notes)
        while len(self._by_curve) > MOST_STEPS or self._bytes() > _MOST_BYTES:
            del self._by_curve[next(iter(self._by_curve))]
        if before and _is_same_table(before.upload, upload.name, upload.data):
            model.param.update(result.values, relax=model.relax and result.values["arc"] == model.arc)
        else:  # The drawing is only put away.
            model.reset({**result.values, "points": model.points, "closed": model.closed})

    def _on_show(self, model: YoursModel) -> UploadAttempt | None:
        if model.source != "vertices":
            return None
        if found := self._by_curve.get((model.vertices, model.arc)):
            return found
        # The box "An arc with two ends" is another way to choose the ends.
        other = self._by_curve.get((model.vertices, not model.arc))
        return other and replace(other, upload=replace(other.upload, closed=False, arc=model.arc))

    def _bytes(self) -> int:
        return sum(map(len, {attempt.upload.data for attempt in self._by_curve.values()}))


def _is_same_table(upload: Upload, name: str, data: bytes) -> bool:
    if upload.name != name or upload.data == data:
        return upload.name == name
    old, new = (set(text[:1_000_000].splitlines()) for text in (upload.data, data))
    return len(old & new) > _SAME_LINES * max(len(old), len(new))
