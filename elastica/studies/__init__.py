"""Experiments on the library. Each returns data, and none draws."""
