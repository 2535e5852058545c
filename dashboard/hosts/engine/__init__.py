"""A site's engine: the lab's own Python, in the visitor's browser.

`parts`, `packing` and `running` build it. `browser`, `session` and `trials` run inside it.
"""
