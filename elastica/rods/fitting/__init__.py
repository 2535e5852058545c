"""The nearest piece of an elastica to a run of points."""
