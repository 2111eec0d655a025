"""Usage: write.py FOLDER. Writes every case, and cases.json with the expected results."""
import importlib
import json
import os
import sys

from cases import CASES

os.chdir(sys.argv[1])
for module in ["numpy_files", "tiff_files", "picture_files", "hdf5_files", "mat_files", "dicom_files"]:
    importlib.import_module(module)
with open("cases.json", "w") as file:
    json.dump(CASES, file)
