"""The terms of a rod's energy, one to a file.

A smooth term is made from a model and a state. It has an `energy`, and `add_gradient` and `add_hessian` add its
derivatives by each cell's point and by a turn of its frame. A one-sided term gives `Touches`.
"""
