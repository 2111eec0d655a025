import itertools

import numpy as np
import tifffile
from cases import noise, reads_as

GREY = dict(photometric="minisblack")


def split(name, channels, **rest):
    datasets = {f"channel{i}": channel for i, channel in enumerate(channels)}
    reads_as(name, datasets, warnings=[f"{len(datasets)} channels"], **rest)


for order in map("".join, itertools.permutations("TZC")):
    array = noise([dict(T=2, Z=4, C=3)[axis] for axis in order] + [5, 6], "uint16")
    tifffile.imwrite(name := f"{order}.ome.tif", array, metadata=dict(axes=order + "YX"), **GREY)
    split(name, np.moveaxis(array, order.index("C"), 0).reshape(3, 8, 5, 6))

names = dict(axes="CYX", Channel=dict(Name=["low & soft", "high"]))
tifffile.imwrite("named.ome.tif", pair := noise((2, 5, 6)), metadata=names, **GREY)
split("named.ome.tif", pair, attributes=dict(channel0=dict(label="low & soft"), channel1=dict(channel=1)))

views = noise((4, 2, 5, 6), "uint16")
with tifffile.TiffWriter("image-a-view.ome.tif") as file:
    for view in views:
        file.write(view, metadata=dict(axes="CYX"), **GREY)
split("image-a-view.ome.tif", views.swapaxes(0, 1))
for truncate in [False, True]:
    tifffile.imwrite(name := f"channels-{truncate}.tif", views, imagej=True, truncate=truncate, metadata=dict(axes="ZCYX"))
    split(name, views.swapaxes(0, 1))

# With no axes given, tifffile calls the first one C.
stack = noise((7, 5, 6))
for name, options in {"plain.ome.tif": GREY, "plain-imagej.tif": dict(imagej=True)}.items():
    tifffile.imwrite(name, stack, **options)
    reads_as(name, dict(image=stack))
tifffile.imwrite("rgb.ome.tif", colours := noise((6, 5, 6, 3), "uint8"), photometric="rgb", metadata=dict(axes="ZYXS"))
reads_as("rgb.ome.tif", dict(image=colours))
