import os

import h5py
import numpy as np
from cases import DTYPES, noise, reads_as

for libver in ["earliest", "latest"]:
    arrays = {f"/{end}/{dtype}": noise((3, 4), np.dtype(dtype).newbyteorder(mark)) for dtype in DTYPES for end, mark in dict(little="<", big=">").items()}
    arrays.update({"/flags": noise(5, "bool"), "/scalar": 2.5, "/empty": np.zeros((0, 3)), "/größe": 3})
    with h5py.File(name := f"types-{libver}.h5", "w", libver=libver, userblock_size=1024) as file:
        file.update(arrays)
        file.update(title="α β", fixed=np.bytes_("abc"), list=["a", "b"], null=h5py.Empty("f4"), z=np.zeros(2, complex))
        file["big"].attrs["NX_class"] = "NXentry"
        file["scalar"].attrs.update(units=np.bytes_("mm"), n=np.array([7], ">i8"), x=np.array(0.5, ">f4"), pair=[1, 2], none=h5py.Empty("f4"))
    reads_as(
        name,
        arrays,
        text={"/title": "α β", "/fixed": "abc", "/list": "a\nb", "/big@NX_class": "NXentry"},
        attributes={"/scalar": dict(units="mm", n=7, x=0.5, pair="1, 2")},
        warnings=['"/z" holds neither'],
    )

with h5py.File("unusual.h5", "w") as file:
    keys = np.array([-1, 300], ">i2")
    for name, base in dict(keys="<i2", swapped=">i2").items():
        file.create_dataset(name, data=keys, dtype=h5py.enum_dtype(dict(bad=-1, flat=300), base))
    file["theta"] = theta = noise(2)
    file["theta"].make_scale("theta")
    file["keys"].dims[0].attach_scale(file["theta"])
    others = dict(a="(2,)f4", b=h5py.vlen_dtype("i4"), c="V3", d=h5py.ref_dtype)
    for name, dtype in others.items():
        file.create_dataset(name, (2,), dtype)
reads_as(
    "unusual.h5",
    {"/keys": keys, "/theta": theta},
    unreadable={"/swapped": "big-endian enumeration"},
    warnings=[f"/{name}.*neither" for name in others] + ["big-endian enumeration"],
)

stack = noise((4, 5, 6), "uint16")
with h5py.File("filters.h5", "w") as file:
    file.create_dataset("gzip", data=stack, chunks=(1, 3, 4), compression="gzip", shuffle=True, fletcher32=True)
    file.create_dataset("scaled", data=stack, scaleoffset=0)
    file.create_dataset("lzf", data=np.ones((9, 9)), compression="lzf")
    file.create_dataset("sz", (9, 9), "f4", compression=32017, allow_unknown_filter=True)
reads_as("filters.h5", {"/gzip": stack, "/scaled": stack, "/lzf": np.ones((9, 9))}, unreadable={"/sz": "filter SZ"}, warnings=["filter SZ"])

with h5py.File("other.h5", "w") as file:
    file["group/data"] = stack
with h5py.File("links.h5", "w") as file:
    file["a/data"] = stack
    file["a/hard-loop"] = file["a"]
    file["a/soft-loop"] = h5py.SoftLink("/")
    file["alias"] = h5py.SoftLink("/a/data")
    file["broken"] = h5py.SoftLink("/nowhere")
    file["itself"] = h5py.SoftLink("/itself")
    file["near"] = h5py.ExternalLink("other.h5", "/")
    file["near-data"] = h5py.ExternalLink("other.h5", "/group/data")
    file["type"] = np.dtype("f4")
    file["vanished"] = h5py.ExternalLink("absent.h5", "/data")
reads_as(
    "links.h5",
    {path: stack for path in ["/a/data", "/alias", "/near/group/data", "/near-data"]},
    warnings=["/broken.*nowhere", "/itself", "external link.*absent.h5"],
)

with h5py.File("virtual.h5", "w") as file:
    file["data"] = stack
    sources = dict(own=(".", "data"), near=("other.h5", "group/data"), far=("absent.h5", "data"), lost=(".", "gone"))
    for name, source in sources.items():
        layout = h5py.VirtualLayout(stack.shape, stack.dtype)
        layout[:] = h5py.VirtualSource(*source, stack.shape)
        file.create_virtual_dataset(name, layout)
    file.create_dataset("raw", data=stack, external=[("raw.bin", 0, stack.nbytes)])
    file.create_dataset("kept", data=stack, external=[(os.path.abspath("kept.bin"), 0, stack.nbytes)])
os.remove("raw.bin")
reads_as(
    "virtual.h5",
    {path: stack for path in ["/data", "/own", "/near", "/kept"]},
    unreadable={"/far": "virtual.*absent.h5", "/lost": "virtual.*gone", "/raw": "external raw data"},
    warnings=["absent.h5", "gone"],
)
