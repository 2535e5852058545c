"""The terms of a rod's energy, one to a file.

A smooth term is made from a model and a state. It has an `energy`, and `expand(system)` adds its first and second
derivatives by each cell's point and by a turn of its frame. A one-sided term gives `Touches`.
"""
