"""The lab's colours, told apart by colour-blind readers too, and legible on light and dark.

The scene takes these names and the neutral "ink", "muted" and "grid", which follow the theme.
web/theme.css has the same hues, darker or lighter for text.
"""

from elastica.figures.palette import COLOURS, SEQUENTIAL, SERIES

__all__ = ["COLOURS", "SEQUENTIAL", "SERIES"]
