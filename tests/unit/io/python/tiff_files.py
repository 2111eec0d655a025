import numpy as np
import tifffile
from cases import DTYPES, noise, reads_as, refused
from PIL import Image


def write(name, array, expected=None, warnings=(), **options):
    tifffile.imwrite(name, array, **{"photometric": "minisblack", **options})
    reads_as(name, dict(image=array if expected is None else expected), warnings=warnings)


for end, byteorder in dict(little="<", big=">").items():
    for dtype in DTYPES:
        stack = noise((3, 19, 21), dtype)
        write(f"{dtype}-{end}-strips.tif", stack, byteorder=byteorder, rowsperstrip=4)
        predictor = stack.dtype.kind != "f" and stack.itemsize < 8
        options = dict(compression="zlib", predictor=predictor, tile=(16, 16), bigtiff=True)
        write(f"{dtype}-{end}-tiles.tif", stack, byteorder=byteorder, **options)
    write(f"one-directory-{end}.tif", noise((5, 6, 7), "uint16"), byteorder=byteorder, imagej=True, truncate=True)

write("one-directory.tif", noise((5, 6, 7)), truncate=True)
write("cut-out.tif", noise((6, 7)), description="ImageJ=1.53\nimages=9\n", metadata=None, warnings=["9 pages"])
write("plain-tiles.tif", noise((20, 40)), tile=(16, 16))
write("bilevel.tif", noise((9, 13), "bool"))
write("rgb-pages.tif", noise((2, 5, 6, 3), "uint16"), photometric="rgb", compression="zlib", predictor=True)
planes = noise((3, 5, 6), "uint8")
write("planar.tif", planes, np.moveaxis(planes, 0, -1), photometric="rgb", planarconfig="separate", rowsperstrip=2)
write("white.tif", noise((5, 6), "uint8"), photometric="miniswhite", warnings=["zero as white"])
indices, colours = noise((5, 6), "uint8"), noise((3, 256), "uint8")
palette = dict(photometric="palette", colormap=colours.astype("uint16") * 257)
write("palette.tif", indices, colours.T[indices], **palette)
write("imagej-palette.tif", indices, imagej=True, warnings=["palette is not applied"], **palette)
hyper = noise((2, 3, 5, 6), "uint8")
write("hyperstack.tif", hyper, hyper.reshape(6, 5, 6), imagej=True, metadata=dict(axes="TZYX"), warnings=["hyperstack"])

with tifffile.TiffWriter("mixed.tif") as file:
    file.write(first := noise((8, 9)))
    file.write(noise((2, 2)), subfiletype=1)
    file.write(second := noise((5, 6), "uint8"))
reads_as("mixed.tif", dict(image=first, image2=second), warnings=["differ in size"])

# Large enough for LZW to fill and clear its table, and with runs for it to find.
for dtype, predictors in dict(uint8=[1, 2], uint16=[1, 2], int32=[2], float32=[1, 3]).items():
    array = np.repeat(noise((90, 40), dtype), 3, axis=1)
    for predictor in predictors:
        for compression in ["tiff_lzw", "tiff_adobe_deflate"] + ["packbits"] * (predictor == 1):
            name = f"{dtype}-{compression}-{predictor}.tif"
            Image.fromarray(array).save(name, compression=compression, tiffinfo={317: predictor})
            reads_as(name, dict(image=array))

smooth = np.add.outer(3 * np.arange(24), 2 * np.arange(30)).astype("uint8")
for mode, array in dict(grey=smooth, rgb=np.dstack([smooth, 200 - smooth, smooth // 2])).items():
    Image.fromarray(array).save(name := f"jpeg-{mode}.tif", compression="jpeg", quality=95)
    reads_as(name, dict(image=Image.open(name)), tolerance=3)

Image.new("1", (8, 8)).save("fax.tif", compression="group4")
refused("fax.tif", "CCITT Group 4")
Image.new("CMYK", (8, 8)).save("cmyk.tif")
refused("cmyk.tif", "CMYK")
tifffile.imwrite("lzma.tif", noise((5, 6)), compression="lzma")
refused("lzma.tif", "LZMA")
tifffile.imwrite("complex.tif", np.zeros((5, 6), "complex64"))
refused("complex.tif", "complex")
