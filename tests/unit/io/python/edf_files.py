import bz2

from cases import DTYPES, noise, reads_as
from fabio.edfimage import EdfImage

for dtype in DTYPES:
    if dtype != "float16":
        EdfImage(data=(page := noise((5, 7), dtype))).write(name := f"{dtype}.edf")
        reads_as(name, dict(image=page))

stack = noise((3, 5, 7), "uint16")
EdfImage(data=stack[0], header={f"note{i}": "x" * 70 for i in range(200)}).write("long-header.edf")
reads_as("long-header.edf", dict(image=stack[0]))

headers = [dict(motor_mne="sx srot sz", motor_pos=f"1 {angle} 3", PSize_1="6.5e-06") for angle in [0, 60.5, 121]]
for name in ["frames.edf", "frames.edf.gz", "frames.edf.bz2"]:
    file = EdfImage(data=stack[0], header=headers[0])
    for frame, header in zip(stack[1:], headers[1:]):
        file.append_frame(data=frame, header=header)
    file.write(name)
    reads_as(name, dict(image=stack, angles=[0, 60.5, 121], x_pixel_size=6.5e-6), attributes=dict(x_pixel_size=dict(units="m")))

# Two streams of bzip2, the first of two blocks, with every byte and with runs of many lengths.
page = noise((8, 4000), "int32")
page[3] = page[3, :100].repeat(range(100))[:4000] >> 31
EdfImage(data=page).write("plain.edf")
with open("plain.edf", "rb") as plain, open("blocks.edf.bz2", "wb") as packed:
    packed.write(bz2.compress(plain.read(127000), 1) + bz2.compress(plain.read()))
reads_as("blocks.edf.bz2", dict(image=page))

file = EdfImage(data=stack[0])
file.append_frame(data=(other := noise((2, 3))))
file.write("mixed.edf")
reads_as("mixed.edf", dict(image=stack[0], image2=other), warnings=["differ in size"])
