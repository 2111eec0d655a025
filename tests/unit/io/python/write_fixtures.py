"""Run in ../fixtures to write its files again. Each holds 100 · page + 10 · row + column."""
import os
import subprocess
import tempfile

import fabio.edfimage
import h5py
import mrcfile
import numpy as np
import scipy.io
import tifffile
from PIL import Image

stack = np.fromfunction(lambda page, row, column: 100 * page + 10 * row + column, (2, 4, 6), dtype="i2")
page = stack[0].astype("u1")
picture = Image.fromarray(page)

np.save("stack.npy", np.asfortranarray(stack.astype(">i2")))
np.savez_compressed("stack.npz", stack=stack, note="fan")
tifffile.imwrite("stack-imagej.tif", stack.astype("f4"), byteorder=">", imagej=True, truncate=True)
tiled = dict(bigtiff=True, tile=(16, 16), compression="zlib", predictor=True)
tifffile.imwrite("stack-tiled.tif", stack, byteorder=">", photometric="minisblack", **tiled)
Image.fromarray(page.astype("f4")).save("page-lzw.tif", compression="tiff_lzw", tiffinfo={317: 3})
picture.convert("P").save("page-packbits.tif", compression="packbits")
picture.save("page.png")
picture.save("page.jpg", quality=100, exif=Image.Exif())
scipy.io.savemat("page-v4.mat", dict(page=page, note="fan"), format="4")
for name, compress in dict(v5=False, v7=True).items():
    scipy.io.savemat(f"stack-{name}.mat", dict(scan=dict(stack=stack, notes=np.array(["fan"], object))), do_compression=compress)
with h5py.File("stack.h5", "w", libver="latest") as file:
    file.create_dataset("exchange/data", data=stack, chunks=(1, 4, 6), compression="gzip", shuffle=True)
with h5py.File("stack-v73.mat", "w", libver="latest", userblock_size=512) as file:
    file.create_dataset("scan/stack", data=stack.T).attrs["MATLAB_class"] = np.bytes_("int16")
with open("stack-v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

mrcfile.write("stack.mrc", stack.astype(">i2"), overwrite=True)
mrcfile.write("stack.mrc.bz2", stack, overwrite=True)
fabio.edfimage.EdfImage(data=page).write("page.edf")
frames = fabio.edfimage.EdfImage(data=stack[0])
frames.append_frame(data=stack[1])
frames.write("stack.edf.gz")
# ITK writes the MetaImage, by way of plastimatch.
with tempfile.TemporaryDirectory() as scratch:
    stack.tofile(f"{scratch}/plain.raw")
    with open(f"{scratch}/plain.mhd", "w") as file:
        file.write("NDims = 3\nDimSize = 6 4 2\nElementType = MET_SHORT\nElementDataFile = plain.raw\n")
    subprocess.run(["plastimatch", "convert", "--input", file.name, "--output-img", "stack.mha"], check=True)

fixtures = os.getcwd()
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)  # The import writes that module's own cases.
    from dicom_files import write

    write(f"{fixtures}/stack.dcm", ".1", stack)
    write(f"{fixtures}/page-rle.dcm", ".5", stack[0])
    os.chdir(fixtures)
