import mrcfile
import numpy as np
from cases import noise, reads_as, refused
from mrcfile.dtypes import get_ext_header_dtype

for end, order in dict(little="<", big=">").items():
    for dtype in ["int8", "int16", "uint16", "float16", "float32"]:
        stack = noise((3, 5, 7), dtype)
        mrcfile.write(name := f"{dtype}-{end}.mrc", stack.astype(stack.dtype.newbyteorder(order)))
        reads_as(name, dict(image=stack))

mrcfile.write("page.mrc", stack[0], voxel_size=2.5)
reads_as("page.mrc", dict(image=stack[0], x_pixel_size=0.25), attributes=dict(x_pixel_size=dict(units="nm")))
mrcfile.write("unit-cell.mrc", stack, voxel_size=1)
reads_as("unit-cell.mrc", dict(image=stack))
for name in ["packed.mrc.gz", "packed.mrc.bz2"]:
    mrcfile.write(name, stack)
    reads_as(name, dict(image=stack))
mrcfile.write("complex.mrc", stack.astype("complex64"))
refused("complex.mrc", "mode 4 .complex")

for kind in [b"FEI1", b"FEI2"]:
    records = np.zeros(3, get_ext_header_dtype(kind))
    records["Metadata size"] = records.itemsize
    records["Alpha tilt"] = tilts = [-60.25, 0, 59.5]
    records["Pixel size X"] = 2e-9
    with mrcfile.new(name := f"{kind.decode()}.mrc", stack) as file:
        file.set_extended_header(records)
        file.header.exttyp = kind
    reads_as(name, dict(image=stack, angles=tilts, x_pixel_size=2), attributes=dict(angles=dict(units="degrees")))
