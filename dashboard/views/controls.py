"""A page's inputs as Panel widgets."""

from typing import Any

import panel as pn
import param
from panel.viewable import Viewer

from dashboard.models.base import Model
from dashboard.pages.base import Page
from dashboard.views.box import Box
from dashboard.views.internals import confirm

_WIDE = {"sizing_mode": "stretch_width"}
_NO_PRESET = "Presets…"


class Controls(Viewer):
    """Presets, Reset, and a widget for each input of a page or a model. Those that do not apply are hidden.

    `names` chooses some of the inputs, and leaves the presets out. `layout` is Panel's.
    `widgets` has the main widget of each input, by name.

    >>> from dashboard.pages.shape import ShapePage
    >>> from dashboard.views import Controls
    >>> page = ShapePage()
    >>> Controls(page, ["volume"]).widgets["volume"].value = 2.0
    >>> page.model.volume
    2.0
    """

    def __init__(self, page: Page | Model, names: list[str] | None = None, **layout: Any) -> None:
        super().__init__()
        model = self._model = page.model if isinstance(page, Page) else page
        self.widgets: dict[str, Any] = {}
        self._rows: dict[str, Any] = {}
        self._cards: list[Any] = []
        self._is_following = False
        self._presets = pn.widgets.Select(
            options=[_NO_PRESET, *model.presets], visible=bool(model.presets), **_WIDE
        )
        self._presets.param.watch(self._choose_preset, "value")
        parts = [self._row(name) for name in (model.main if names is None else names)]
        if names is None:
            first, reset = model.values(), pn.widgets.Button(label="Reset")
            reset.on_click(lambda _: model.reset(first))
            parts.insert(0, pn.Row(self._presets, reset, **_WIDE))
            for heading, listed in model.sections.items():
                rows = [self._row(name) for name in listed if name not in self._rows]
                if heading:
                    self._cards.append(pn.Card(*rows, title=heading, collapsed=True, margin=(4, 10), **_WIDE))
                parts += self._cards[-1:] if heading else rows
        self._layout = pn.Column(*parts, **(layout if "sizing_mode" in layout else {"width": 340, **layout}))
        model.param.watch(self._follow, model.fields())
        self._follow()

    def __panel__(self) -> pn.Column:
        return self._layout

    def _row(self, name: str) -> Any:
        model, widgets = self._model, pn.widgets
        declared = model.param[name]
        if isinstance(declared, param.String):
            self.widgets[name] = Box(model, name, margin=(5, 10), **_WIDE)
            self._rows[name] = pn.Row(self.widgets[name], **_WIDE)
            return self._rows[name]
        if not isinstance(declared, param.Number):
            kinds = {
                param.Event: widgets.Button,
                param.Boolean: widgets.Checkbox,
                param.ListSelector: widgets.MultiChoice,
            }
            kinds |= {param.Selector: widgets.Select, param.Parameter: widgets.TextInput}
            kind = next(widget for base, widget in kinds.items() if isinstance(declared, base))
            self.widgets[name] = self._rows[name] = kind.from_param(declared, **_WIDE)
            self.widgets[name].param.watch(lambda event: confirm(event.obj), "value")
            return self._rows[name]
        is_whole = isinstance(declared, param.Integer)
        if name in model.stops:
            slider = widgets.DiscreteSlider(label=declared.label, options=self._stops(name), **_WIDE)
            slider.param.watch(lambda event: self._choose_stop(name, event.new), "value")
        else:
            slider = (widgets.IntSlider if is_whole else widgets.FloatSlider).from_param(declared, **_WIDE)
        slider.param.watch(lambda _: confirm(slider), "value_throttled")
        box = Box(model, name, width=90, margin=(5, 10, 5, 0), align="end")
        self.widgets[name], self._rows[name] = slider, pn.Row(slider, box, **_WIDE)
        return self._rows[name]

    def _stops(self, name: str) -> list[float]:
        low, high = self._model.declaration(name).bounds
        return sorted(
            {getattr(self._model, name), *(stop for stop in self._model.stops[name] if low <= stop <= high)}
        )

    def _choose_stop(self, name: str, value: float) -> None:
        if not self._is_following:
            setattr(self._model, name, value)

    def _choose_preset(self, event: Any) -> None:
        if not self._is_following and event.new != _NO_PRESET:
            self._model.choose_preset(event.new)
            confirm(self._presets)

    def _follow(self, *_: Any) -> None:
        """Ranges, options and what applies depend on the other values."""
        model, self._is_following = self._model, True
        try:
            for name, widget in self.widgets.items():
                declared, value = model.declaration(name), getattr(model, name)
                self._rows[name].visible = model.applies(name)
                if name in model.stops:
                    widget.param.update(options=self._stops(name), value=value)
                elif isinstance(declared, param.Number):
                    low, high, step = model.slider_range(name)
                    widget.param.update(start=low, end=high, step=step, label=model.label(name))
                elif isinstance(declared, param.Selector):
                    # A widget drops a value that it does not offer, and the model must keep it.
                    chosen = value if isinstance(value, list) else [value]
                    kept = {label: one for label, one in declared.get_range().items() if one in chosen}
                    offered = model.options(name)
                    widget.options = offered | {k: v for k, v in kept.items() if v not in offered.values()}
            for card in self._cards:
                card.visible = any(row.visible for row in card)
            self._presets.value = model.current_preset() or _NO_PRESET
        finally:
            self._is_following = False
