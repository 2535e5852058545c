"""Turn a caller's values into clean ones, or say which value is wrong and why."""

import operator
import reprlib
from collections.abc import Collection
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, frozen
from elastica.errors import InputError

# How far the square of a unit vector may be from 1, and the columns of a rotation from orthonormal.
_UNIT_ROUND_OFF = 2e-15
_ORTHONORMAL = 1e-9


def real_array(name: str, value: Any) -> FloatArray:
    """Return `value` as a read-only array of finite real numbers."""
    try:
        raw = np.asarray(value)
        if raw.dtype.kind not in "iufO" or value is None:
            raise TypeError
        array = frozen(raw)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be made of real numbers, not {reprlib.repr(value)}") from None
    finite = np.isfinite(array)
    if not finite.all():
        place = "".join(f"[{index}]" for index in np.argwhere(~finite)[0])
        raise InputError(f"{name} must be finite, but {name}{place} is {array[~finite][0]}")
    return array


def number(name: str, value: Any) -> float:
    """Return `value` as one finite number."""
    array = real_array(name, value)
    if array.ndim:
        raise InputError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def positive(name: str, value: Any) -> float:
    """Return `value` as a number above zero."""
    result = number(name, value)
    if result <= 0:
        raise InputError(f"{name} must be positive, not {result:g}")
    return result


def vector(name: str, value: Any) -> FloatArray:
    """Return `value` as a read-only 3-vector."""
    array = real_array(name, value)
    if array.shape != (3,):
        raise InputError(f"{name} must be a 3-vector, not an array of shape {array.shape}")
    return array


def direction(name: str, value: Any) -> FloatArray:
    """Return the unit vector along `value`. A unit vector comes back bit for bit."""
    array = vector(name, value)
    largest = np.abs(array).max()
    if largest == 0:
        raise InputError(f"{name} must not be the zero vector")
    if largest <= 1 and abs(array @ array - 1) < _UNIT_ROUND_OFF:
        return array
    return frozen(array / largest / np.linalg.norm(array / largest))


def rotation(name: str, value: Any) -> FloatArray:
    """Return `value` as a read-only rotation matrix."""
    matrix = real_array(name, value)
    if matrix.shape != (3, 3):
        raise InputError(f"{name} must be a 3×3 matrix, not an array of shape {matrix.shape}")
    if np.abs(matrix).max() > 2 or np.abs(matrix.T @ matrix - np.eye(3)).max() > _ORTHONORMAL:
        raise InputError(f"{name} must be a rotation, but its columns are not orthonormal")
    if np.linalg.det(matrix) < 0:
        raise InputError(f"{name} must be a rotation, but it is a reflection")
    return matrix


def integer(name: str, value: Any, least: int, most: int) -> int:
    """Return `value` as a whole number from `least` to `most`."""
    try:
        if isinstance(value, bool):
            raise TypeError
        result = operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {reprlib.repr(value)}") from None
    if result < least:
        raise InputError(f"{name} must be at least {least:,}, not {result:,}")
    if result > most:
        raise InputError(f"{name} = {result:,} is past the limit of {most:,}")
    return result


def flag(name: str, value: Any) -> bool | None:
    """Return `value` as True, False or None."""
    if value is not None and not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be True, False or None, not {reprlib.repr(value)}")
    return None if value is None else bool(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """Return `value` if it is one of the options."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} must be one of {', '.join(map(repr, options))}, not {reprlib.repr(value)}")
    return value


def instance(name: str, value: Any, *kinds: type) -> None:
    """Refuse a value that is of none of the given classes."""
    if not isinstance(value, kinds):
        wanted = " or a ".join(kind.__name__ for kind in kinds)
        raise InputError(f"{name} must be a {wanted}, not {type(value).__name__}")
