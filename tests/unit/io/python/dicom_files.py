import struct
import zlib

import numpy as np
from cases import noise, reads_as, refused

IMPLICIT = "1.2.840.10008.1.2"


def element(tag, kind, value, order="<", explicit=True):
    if kind in ["US", "SS"]:
        value = struct.pack(order + "Hh"[kind == "SS"], value)
    elif isinstance(value, str):
        value = (value + "\0 "[kind != "UI"] * (len(value) % 2)).encode()
    start = struct.pack(order + "HH", tag >> 16, tag & 0xFFFF)
    if not explicit:
        return start + struct.pack("<I", len(value)) + value
    return start + kind.encode() + struct.pack(order + ("2xI" if kind[0] == "O" else "H"), len(value)) + value


def run_length(array):
    """One frame of 16-bit pixels, as two segments of literal bytes."""
    planes = array.astype(">i2").view("u1").reshape(-1, 2).T
    high, low = [bytes([plane.size - 1]) + plane.tobytes() + b"\0" for plane in planes]
    frame = struct.pack("<3I52x", 2, 64, 64 + len(high)) + high + low
    items = [element(tag, "", value, explicit=False) for tag, value in [(0xFFFEE000, b""), (0xFFFEE000, frame), (0xFFFEE0DD, b"")]]
    return b"\xe0\x7f\x10\0OB\0\0\xff\xff\xff\xff" + b"".join(items)


def write(name, syntax, array, stored=16, colour=False, preamble=True):
    order = ">" if syntax == ".2" else "<"
    height, width = array.shape[-2:]
    fields = [
        (0x00080016, "UI", "1.2.840.10008.5.1.4.1.1.2"),
        (0x00280002, "US", 3 if colour else 1),
        (0x00280004, "CS", "RGB" if colour else "MONOCHROME2"),
        (0x00280006, "US", int(colour)),
        (0x00280008, "IS", "1" if colour else str(array.size // (height * width))),
        (0x00280010, "US", height),
        (0x00280011, "US", width),
        (0x00280030, "DS", "0.5\\0.25"),
        (0x00280100, "US", 8 * array.itemsize),
        (0x00280101, "US", stored),
        (0x00280102, "US", stored - 1),
        (0x00280103, "US", int(array.dtype.kind == "i")),
        (0x00280120, "SS", -2000),
        (0x00281052, "DS", "-1024"),
        (0x00281053, "DS", "2"),
    ]
    if syntax != ".5":
        fields.append((0x7FE00010, "OW", array.astype(array.dtype.newbyteorder(order)).tobytes()))
    body = b"".join(element(*field, order, syntax != "") for field in fields)
    body += run_length(array) if syntax == ".5" else b""
    meta = bytes(128) + b"DICM" + element(0x00020010, "UI", IMPLICIT + syntax)
    with open(name, "wb") as file:
        file.write(meta * preamble + (zlib.compress(body)[2:-4] if syntax == ".1.99" else body))


measures = dict(rescaleSlope=2, rescaleIntercept=-1024, pixelSpacing=0.5, paddingValue=-2000, photometric="MONOCHROME2")
for kind, syntax in dict(implicit="", explicit=".1", deflated=".1.99", big=".2", rle=".5").items():
    array = noise((4, 6) if kind == "rle" else (2, 4, 6), "int16")
    write(f"{kind}.dcm", syntax, array)
    reads_as(f"{kind}.dcm", dict(image=array), attributes=dict(image=measures))

write("bare.dcm", "", array, preamble=False)
reads_as("bare.dcm", dict(image=array))
write("12-bit.dcm", ".1", array, stored=12)
reads_as("12-bit.dcm", dict(image=array << 4 >> 4))
write("planar.dcm", ".1", planes := noise((3, 4, 6), "uint8"), stored=8, colour=True)
reads_as("planar.dcm", dict(image=np.moveaxis(planes, 0, -1)))
for variant, syntax in {"JPEG Lossless": ".4.70", "JPEG-LS": ".4.80", "JPEG 2000": ".4.91"}.items():
    write(f"{variant}.dcm", syntax, array)
    refused(f"{variant}.dcm", variant)
