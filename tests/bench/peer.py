"""The peer: the strip projector as a float32 SciPy sparse matrix, on one thread.

Reads a geometry and an image as one line of JSON and answers with the image's projection. Each
further line is answered with the milliseconds of a forward plus an adjoint product.
"""
import json
import sys
import time

import numpy as np
from scipy import sparse


def strip_matrix(geometry):
    """For a square image, and pixels and bins of size 1."""
    size, bins = geometry["width"], geometry["bins"]
    centre = geometry.get("centre", (bins - 1) / 2)
    row, column = np.indices((size, size)).reshape(2, -1)
    x, y = column - (size - 1) / 2, (size - 1) / 2 - row
    views = []
    for angle in np.radians(geometry["anglesDeg"]):
        short, long = sorted([max(abs(np.cos(angle)), 1e-9), max(abs(np.sin(angle)), 1e-9)])
        position = centre + x * np.cos(angle) + y * np.sin(angle)

        def ramp(t):
            return np.maximum(t - short / 2, 0) + np.clip(t + short / 2, 0, short) ** 2 / (2 * short)

        def area_before(edge):
            return (ramp(edge - position + long / 2) - ramp(edge - position - long / 2)) / long

        touched = np.round(position) + np.array([[-1], [0], [1]])
        weights = area_before(touched + 0.5) - area_before(touched - 0.5)
        keep = (weights > 1e-8) & (touched >= 0) & (touched < bins)
        entries = (weights[keep].astype("f4"), (touched[keep].astype("i4"), np.nonzero(keep)[1]))
        views.append(sparse.csr_matrix(entries, shape=(bins, size * size)))
    return sparse.vstack(views, format="csr")


def milliseconds(back):
    start = time.perf_counter()
    back @ (matrix @ image)
    return 1000 * (time.perf_counter() - start)


case = json.loads(input())
image = np.array(case["image"], "f4")
matrix = strip_matrix(case["geometry"])
# The adjoint as a view of the same arrays, and as a matrix of its own; the faster one counts.
adjoints = [matrix.T, matrix.T.tocsr()]
megabytes = (matrix.data.nbytes + matrix.indices.nbytes) / 2**20
print(json.dumps({"sinogram": (matrix @ image).tolist(), "megabytes": megabytes}), flush=True)
for _ in sys.stdin:
    print(min(np.median([milliseconds(back) for _ in range(5)]) for back in adjoints), flush=True)
