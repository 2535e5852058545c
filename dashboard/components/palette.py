"""The lab's colours, told apart by colour-blind readers too, and legible on light and dark.

The scene takes these names and the neutral "ink", "muted" and "grid", which follow the theme.
web/theme.css has the same hues, darker or lighter for text.
"""

COLOURS = {
    "area": "#2f8fe0",
    "volume": "#e56b1f",
    "length": "#14a37f",
    "accent": "#c068c4",
    "gold": "#dba800",
    "grey": "#8892a0",
}
SERIES = tuple(COLOURS[name] for name in ("length", "volume", "area", "accent", "gold", "grey"))
SEQUENTIAL = ("#3b4fa8", "#2b83b8", "#1fae9c", "#6ccb5f", "#e9d336")
