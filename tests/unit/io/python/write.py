"""Usage: write.py FOLDER MODULE... Writes the cases of the modules, and cases.json with the expected results."""
import importlib
import json
import os
import sys

from cases import CASES

os.chdir(sys.argv[1])
for module in sys.argv[2:]:
    importlib.import_module(module)
with open("cases.json", "w") as file:
    json.dump(CASES, file)
