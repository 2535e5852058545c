"""A text box for one of a model's inputs. Panel's own would be overwritten by an answer while it is typed in."""

from typing import Any

import param
from panel.viewable import Viewer

from dashboard.links.query import read_typed, write_value
from dashboard.models.base import Model
from dashboard.views.base import standalone_classes
from dashboard.views.internals import Channel
from dashboard.work.outcomes import explain
from elastica import InputError


class BoxChannel(Channel):
    module, css = "panel/box.js", ("theme", "widgets", "box")


class Box(Viewer):
    """`value` is the model's, both ways. `layout` is Panel's."""

    value = param.Parameter()

    def __init__(self, model: Model, name: str, **layout: Any) -> None:
        super().__init__(value=getattr(model, name))
        self._declared, self._acknowledged = model.declaration(name), 0
        self._layout = BoxChannel(self._enter, css_classes=standalone_classes(), **layout)
        model.param.watch(lambda event: self.param.update(value=event.new), name)
        self.param.watch(lambda event: setattr(model, name, event.new), "value")
        self.param.watch(lambda _: self._refresh(), "value")
        self._refresh()

    def __panel__(self) -> BoxChannel:
        return self._layout

    def _enter(self, message: dict[str, Any]) -> None:
        match message:
            case {"text": str(text), "serial": int(serial)}:
                try:
                    self.value, refusal = read_typed(self._declared, text), ""
                except InputError as error:
                    refusal = explain(error)
                self._acknowledged = serial
                self._refresh(refusal)

    def _refresh(self, refusal: str = "") -> None:
        self._layout.send(
            {
                "label": self._declared.label,
                "is_number": isinstance(self._declared, param.Number),
                "text": write_value(self.value),
                "acknowledged": self._acknowledged,
                "refusal": refusal,
            }
        )
