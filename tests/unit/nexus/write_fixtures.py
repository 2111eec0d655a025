"""Usage: write_fixtures.py FOLDER. Writes the files in fixtures/.

Needs h5py, hdf5plugin with its Blosc, bzip2, LZ4 and bitshuffle filters, and the zstd command.
"""
import os
import subprocess
import sys

import h5py
import hdf5plugin
import numpy as np

os.chdir(sys.argv[1])


def new(name):
    return h5py.File(name, "w", libver="latest")


# Few distinct values, so that every filter shrinks them: HDF5 skips one that does not.
ramp = (1000 + np.arange(2 * 4 * 64) // 16).reshape(2, 4, 64).astype("<u2")
with new("filters.h5") as file:
    for name, how in {
        "lzf": dict(compression="lzf", shuffle=True),
        "blosc-lz4": hdf5plugin.Blosc("lz4"),
        "blosc-zstd": hdf5plugin.Blosc("zstd", shuffle=hdf5plugin.Blosc.BITSHUFFLE),
        "blosc-zlib": hdf5plugin.Blosc("zlib"),
        "bzip2": hdf5plugin.BZip2(),
        "lz4": hdf5plugin.LZ4(),
        "bitshuffle": hdf5plugin.Bitshuffle(),
    }.items():
        array = file.create_dataset(name, data=ramp, chunks=(1, 4, 64), **how)
        assert array.id.get_chunk_info(0).filter_mask == 0 and array.id.get_storage_size() < ramp.nbytes, name
    # A chunk of the Zstandard filter is one plain frame.
    array = file.create_dataset("zstd", ramp.shape, ramp.dtype, chunks=(1, 4, 64), allow_unknown_filter=True, **hdf5plugin.Zstd())
    for i, frame in enumerate(ramp):
        packed = subprocess.check_output(["zstd", "-c", f"--stream-size={frame.nbytes}"], input=frame.tobytes())
        array.id.write_direct_chunk((i, 0, 0), packed)
    file.create_dataset("snappy", ramp.shape, ramp.dtype, **hdf5plugin.Blosc("snappy"))
    file.create_dataset("sz", ramp.shape, ramp.dtype, compression=32017, allow_unknown_filter=True)

# Counts behind a disc that lies off the axis, which is at column 17.
angles = np.arange(24) * 7.5
offsets = np.arange(32) - 17 - 4 * np.cos(np.radians(angles))[:, None]
counts = np.round(1000 * np.exp(-0.1 * np.sqrt(np.maximum(0, 49 - offsets**2))))
frames = np.repeat(counts[:, None], 2, 1).astype("<u2")
for part, block in enumerate([frames[:14], frames[14:]], 1):
    with new(f"scan_data_{part:06}.h5") as file:
        file.create_dataset("entry/data/data", data=block, chunks=block.shape, **hdf5plugin.Bitshuffle())
with new("scan_master.h5") as file:
    for part in 1, 2:
        file[f"entry/data/data_{part:06}"] = h5py.ExternalLink(f"scan_data_{part:06}.h5", "/entry/data/data")
    file["entry/sample/rotation_angle"] = angles
    file["entry/instrument/detector/detectorSpecific/flatfield"] = np.ones((2, 32), "f4")


def virtual(file, name, *sources):
    """Each source gives one row of three values."""
    layout = h5py.VirtualLayout((len(sources), 3), "i4")
    for row, source in enumerate(sources):
        layout[row] = h5py.VirtualSource(*source, (3,))
    file.create_virtual_dataset(name, layout, fillvalue=-1)


for name, values in {"a.h5": [1, 2, 3], "b.h5": [4, 5, 6]}.items():
    with new(name) as file:
        file.create_dataset("row", data=np.array(values, "i4"), compression="lzf")
        file["next"] = h5py.ExternalLink("other.h5", "row")
with new("virtual.h5") as file:
    virtual(file, "moved", ("/beamline/visit/a.h5", "row"), ("b.h5", "row"))
    virtual(file, "twins", ("/beamline/one/frames.h5", "row"), ("/beamline/two/frames.h5", "row"))
    virtual(file, "nested", ("../raw/a.h5", "next"))
    virtual(file, "gone", ("b.h5", "nothing"))
    file.create_dataset("aborted", data=np.ones((1, 3), "i4"), maxshape=(None, 3))
    layout = h5py.VirtualLayout((2, 3), "i4")
    layout[:] = h5py.VirtualSource(".", "aborted", (2, 3))[0:2]
    file.create_virtual_dataset("short", layout)
    # Rows for as long as there are files: block0.h5, block1.h5, …
    rows = h5py.h5s.create_simple((0, 3), (h5py.h5s.UNLIMITED, 3))
    rows.select_hyperslab((0, 0), (h5py.h5s.UNLIMITED, 1), (1, 1), (1, 3))
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    properties.set_virtual(rows, b"block%b.h5", b"row", h5py.h5s.create_simple((3,)))
    h5py.h5d.create(file.id, b"blocks", h5py.h5t.STD_I32LE, rows, properties)
