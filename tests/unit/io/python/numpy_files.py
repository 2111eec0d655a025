import zipfile

import numpy as np
import scipy.sparse
from cases import DTYPES, noise, reads_as, refused

for dtype in DTYPES + ["bool"]:
    for end, mark in dict(little="<", big=">").items():
        for order in "CF":
            array = np.asarray(noise((3, 4, 5), dtype), np.dtype(dtype).newbyteorder(mark), order)
            np.save(name := f"{dtype}-{end}-{order}.npy", array)
            reads_as(name, dict(array=array))

for version, shape in [(1, ()), (2, (7,)), (3, (2, 3)), (1, (0, 3))]:
    with open(name := f"version{version}-rank{len(shape)}.npy", "wb") as file:
        np.lib.format.write_array(file, array := np.asarray(noise(shape)), (version, 0))
    reads_as(name, dict(array=array))

for kind, dtype in dict(complex="c8", objects="O", structured="f4,i2", dates="M8[s]", strings="U3").items():
    np.save(f"{kind}.npy", np.zeros((2, 2), dtype))
    refused(f"{kind}.npy", kind)

arrays = dict(sinogram=noise((6, 7)), theta=noise(6, ">f8"), größe=np.asfortranarray(noise((3, 4))), n=5)
for name, save in [("stored.npz", np.savez), ("deflate.npz", np.savez_compressed)]:
    save(name, **arrays, note="α β", z=np.zeros(2, complex))
    reads_as(name, arrays, text=dict(note="α β"), warnings=["z.npy.*complex"])

usual, zipfile.ZIP64_LIMIT = zipfile.ZIP64_LIMIT, 50
np.savez_compressed("zip64.npz", **arrays)
zipfile.ZIP64_LIMIT = usual
reads_as("zip64.npz", arrays)

with zipfile.ZipFile("bzip2.npz", "w", zipfile.ZIP_BZIP2) as archive:
    archive.write("complex.npy")
refused("bzip2.npz", "bzip2")

matrix = scipy.sparse.random(4, 5, 0.5, "csr", random_state=1)
scipy.sparse.save_npz("sparse.npz", matrix)
parts = {name: getattr(matrix, name) for name in ["data", "indices", "indptr", "shape"]}
reads_as("sparse.npz", parts, text=dict(format="csr"))
