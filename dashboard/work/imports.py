"""The library imports SciPy where it uses it. A server does so beforehand."""

from importlib import import_module

SCIPY_PARTS = (
    *("integrate", "interpolate", "linalg", "ndimage", "optimize", "spatial", "special"),
    *("sparse", "sparse.csgraph", "sparse.linalg", "spatial.transform"),
)


def import_scipy() -> None:
    """Otherwise some visitor would wait for it, and two threads that import it at once may each see half of it."""
    for part in SCIPY_PARTS:
        import_module(f"scipy.{part}")
