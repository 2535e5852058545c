"""Undo and redo, over all the values of a model."""

from collections.abc import Hashable
from typing import Any

from dashboard.models.base import Model

MOST_STEPS = 200
_MOST_BYTES = 20_000_000


class UndoHistory:
    """The states that a model has had. The changes of one `gesture`, or of one slider, are one step."""

    def __init__(self) -> None:
        self.gesture: Hashable = None
        self._states: list[dict[str, Any]] = []
        self._at, self._last = -1, object()
        self._model: Model | None = None

    def follow(self, model: Model) -> None:
        """Record this model from now on. A page gets a new one each time that the visitor comes back to it."""
        if model is not self._model:
            self._model = model
            model.param.watch(self._record, model.fields())
            self._record()

    def can_move(self, by: int) -> bool:
        return 0 <= self._at + by < len(self._states)

    def move(self, by: int) -> None:
        """Undo with −1, and redo with 1."""
        if self._model is not None and self.can_move(by):
            self._at, self._last = self._at + by, object()
            self._model.param.update(self._states[self._at])

    def _record(self, *events: Any) -> None:
        assert self._model is not None
        state = {name: getattr(self._model, name) for name in self._model.fields()}
        if self._states and state == self._states[self._at]:
            return
        is_slider = len(events) == 1 and type(events[0].new) in (int, float)
        kind = self.gesture or (events[0].name if is_slider else object())
        self._states[self._at + (kind != self._last) :] = [state]
        while len(self._states) > MOST_STEPS or self._bytes() > _MOST_BYTES:
            del self._states[0]
        self._at, self._last = len(self._states) - 1, kind

    def _bytes(self) -> int:
        return sum(map(len, {v for state in self._states for v in state.values() if isinstance(v, bytes)}))
