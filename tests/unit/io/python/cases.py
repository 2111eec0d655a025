"""Collects files written by other programs, each with what it must read as."""
import numpy as np

CASES = {}
DTYPES = "uint8 int8 uint16 int16 uint32 int32 uint64 int64 float16 float32 float64".split()
rng = np.random.default_rng(1)


def noise(shape, dtype="float32"):
    """Values that fill every byte of the type, as far as a float64 holds them."""
    dtype = np.dtype(dtype)
    if dtype.kind == "f":
        return (100 * rng.standard_normal(shape)).astype(dtype)
    if dtype.kind == "b":
        return rng.random(shape) < 0.5
    limits = np.iinfo(dtype)
    return rng.integers(max(limits.min, -(2**53)), min(limits.max, 2**53), shape).astype(dtype)


def reads_as(file, datasets, **rest):
    """`rest` may hold text, attributes, warnings (patterns), unreadable and tolerance."""
    arrays = {name: np.asarray(array) for name, array in datasets.items()}
    listed = {n: dict(shape=a.shape, values=a.astype(float).ravel().tolist()) for n, a in arrays.items()}
    CASES[file] = dict(datasets=listed, **rest)


def refused(file, pattern):
    CASES[file] = dict(refusal=pattern)
