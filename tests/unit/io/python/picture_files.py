import struct
import zlib

import numpy as np
from cases import noise, reads_as, refused
from PIL import Image, ImageOps, PngImagePlugin

for mode, shape in dict(L=(7, 9), LA=(7, 9, 2), RGB=(7, 9, 3), RGBA=(7, 9, 4)).items():
    Image.fromarray(array := noise(shape, "uint8"), mode).save(f"{mode}.png")
    reads_as(f"{mode}.png", dict(image=array))

notes = PngImagePlugin.PngInfo()
notes.add_text("plain", "größe")
notes.add_text("packed", "a" * 99, zip=True)
notes.add_itxt("wide", "λ = 1", zip=True, lang="el")
Image.fromarray(array := noise((7, 9), "uint16")).save("text.png", pnginfo=notes)
reads_as("text.png", dict(image=array), text=dict(plain="größe", packed="a" * 99, wide="λ = 1"))

for bits in [1, 2, 4, 8]:
    picture = Image.fromarray(noise((7, 9), "uint8") >> (8 - bits), "P")
    picture.putpalette(noise(3 << bits, "uint8").tobytes())
    picture.save(name := f"palette{bits}.png", bits=bits)
    reads_as(name, dict(image=picture.convert("RGB")))
picture.save("palette-alpha.png", transparency=noise(200, "uint8").tobytes())
reads_as("palette-alpha.png", dict(image=Image.open("palette-alpha.png").convert("RGBA")))


def write_interlaced(name, array, bits):
    """Pillow reads Adam7 but cannot write it."""
    starts_and_steps = "0088 4088 0448 2044 0224 1022 0112".split()
    passes = [array[int(y) :: int(dy), int(x) :: int(dx)] for x, y, dx, dy in starts_and_steps]
    rows = [np.packbits(row.reshape(-1, 1) >> np.arange(bits)[::-1] & 1) for part in passes for row in part if row.size]
    header = struct.pack(">IIBBBBB", array.shape[1], array.shape[0], bits, 2 * (array.ndim == 3), 0, 0, 1)
    pixels = zlib.compress(b"".join(b"\0" + row.tobytes() for row in rows))
    with open(name, "wb") as file:
        file.write(b"\x89PNG\r\n\x1a\n")
        for chunk in [b"IHDR" + header, b"IDAT" + pixels, b"IEND"]:
            file.write(struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)))
    reads_as(name, dict(image=array), attributes=dict(image=dict(bitDepth=bits)))


for bits, shape in [(1, (11, 13)), (2, (11, 3)), (4, (1, 13)), (8, (11, 13)), (16, (11, 13, 3))]:
    write_interlaced(f"interlaced{bits}.png", noise(shape, "uint16") >> (16 - bits), bits)

smooth = np.add.outer(7 * np.arange(17), 3 * np.arange(21)).astype("uint8")
colour = Image.fromarray(np.dstack([smooth, 200 - smooth, smooth // 2]))
Image.fromarray(smooth).save("grey.jpg")
reads_as("grey.jpg", dict(image=Image.open("grey.jpg")), tolerance=2)
colour.save("progressive.jpg", progressive=True, subsampling=0)
reads_as("progressive.jpg", dict(image=Image.open("progressive.jpg")), tolerance=4)
for orientation in range(1, 9):
    exif = Image.Exif()
    exif[274] = orientation
    colour.save(name := f"turned{orientation}.jpg", exif=exif, subsampling=0)
    reads_as(name, dict(image=ImageOps.exif_transpose(Image.open(name))), tolerance=4)

colour.save("picture.gif")
refused("picture.gif", "GIF")
