"""Prints how many frames an .asc or .trc log holds, without tmclsniff."""
import re
import sys

import can

path = sys.argv[1]
if path.endswith(".trc"):
    # Debian's python-can reads neither versions 1.3 and 2.0 nor remote frames.
    # The samples' status lines are bus warnings, which count as error frames.
    with open(path, encoding="latin-1") as lines:
        print(sum(1 for line in lines if re.match(r" *\d", line)))
else:
    print(sum(1 for _ in can.LogReader(path)))
