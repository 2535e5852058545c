"""Questions that can be put to any page, with no code in the page: sweeps and comparisons. None of it needs Panel."""
