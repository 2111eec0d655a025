import h5py
import numpy as np
import scipy.io
import scipy.sparse
from cases import noise, reads_as, refused

sparse = scipy.sparse.eye(3).tocsc()
plain = dict(a=noise((3, 5), "float64"), b=noise((1, 4), "int16"))
scipy.io.savemat("v4.mat", dict(**plain, note="fan", z=np.array([1j]), s=sparse), format="4")
reads_as("v4.mat", plain, text=dict(note="fan"), warnings=["complex", "sparse"])
scipy.io.savemat("sparse.mat", dict(s=sparse))
refused("sparse.mat", '"s" is a sparse matrix')

# The same variables in v5 and in v7.3 must give the same names and shapes.
stack, angles, mask = noise((6, 7, 8)), noise((1, 6), "float64"), noise((2, 3), "bool")
cells = np.empty((2, 2), object)
cells[:] = [[1.5, "two"], [angles, dict(x=4.0)]]
variables = dict(
    cells=cells,
    mask=mask,
    runs=np.array([[(1.0,), (2.0,)]], [("dose", object)]),
    scan=dict(data=stack, none=np.zeros((0, 0)), parameters=dict(angles=angles, site="Jyväskylä", unit="")),
    stack=stack,
    z=np.array([1j]),
)
expected = {
    "cells{1}": [[1.5]], "cells{2}": angles, "cells{4}.x": [[4]], "mask": mask, "runs(1).dose": [[1]],
    "runs(2).dose": [[2]], "scan.data": stack, "scan.parameters.angles": angles, "stack": stack,
}
text = {"cells{3}": "two", "scan.parameters.site": "Jyväskylä", "scan.parameters.unit": ""}
for name, compress in [("v5.mat", False), ("v7.mat", True)]:
    scipy.io.savemat(name, dict(s=sparse, **variables), do_compression=compress)
    reads_as(name, expected, text=text, warnings=["sparse", "complex"])


def store(group, name, value):
    """Lays a variable out as MATLAB does with -v7.3."""

    def references(values):
        refs = group.file.require_group("#refs#")
        stored = [store(refs, str(len(refs)), item).ref for item in values.T.flat]
        return np.array(stored, h5py.ref_dtype).reshape(values.T.shape)

    if isinstance(value, dict):
        entry, kind = group.create_group(name), "struct"
        for field, item in value.items():
            store(entry, field, item)
    else:
        is_text = isinstance(value, str)
        array = np.atleast_2d(np.array([ord(c) for c in value], "u2") if is_text else value)
        kind = "char" if is_text else {"f": "single", "?": "logical", "O": "cell"}.get(array.dtype.char, "double")
        if array.dtype.names:
            entry, kind = group.create_group(name), "struct"
            entry.update({field: references(array[field]) for field in array.dtype.names})
        elif array.size == 0:
            entry = group.create_dataset(name, data=np.array(array.shape, "u8"))
            entry.attrs["MATLAB_empty"] = np.uint8(1)
        else:
            entry = group.create_dataset(name, data=references(array) if kind == "cell" else array.T)
    entry.attrs["MATLAB_class"] = np.bytes_(kind)
    return entry


with h5py.File("v73.mat", "w", userblock_size=512) as file:
    for name, value in variables.items():
        store(file, name, value)
    file.create_group("s").attrs.update(MATLAB_class=np.bytes_("double"), MATLAB_sparse=np.uint64(3))
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
reads_as("v73.mat", expected, text=text, warnings=["sparse", "complex"])
