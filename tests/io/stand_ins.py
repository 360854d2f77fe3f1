"""Stand-ins for programs that cannot be installed where the tests run. Each does what the real one's source says.

Usage: stand_ins.py ROLE SLICER ARGUMENTS..., where SLICER is the PrusaSlicer that is installed and does the slicing.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

APPLICATION = "com.prusa3d.PrusaSlicer"


def asking(slicer, arguments):
    """PrusaSlicer since 2.7: whatever the action, it asks before it accepts a script, and takes silence for a no."""
    settings = Path(arguments[arguments.index("--load") + 1]).read_text("utf-8")
    if re.search(r"^post_process = \S", settings, re.MULTILINE):
        print("Continue(Y/N) ? ", end="")
        if sys.stdin.read(1) not in ("Y", "y"):
            return 0
    return subprocess.run([slicer, *arguments]).returncode


def flatpak(slicer, arguments):
    """Flatpak with PrusaSlicer installed. Its sandbox sees the home folder and what --filesystem grants."""
    if arguments[0] == "list":
        print("org.example.Other", APPLICATION, sep="\n")
        return 0
    place = arguments.index(APPLICATION)
    options = dict(option.partition("=")[::2] for option in arguments[1:place])
    granted = re.sub(r"\\(.)", r"\1", re.match(r"(\\.|[^:\\])*", options.get("--filesystem", ""))[0])
    folder, home = Path(options.get("--cwd", Path.cwd())), Path.home()
    is_seen = folder.is_relative_to(home) or (granted and folder.is_relative_to(granted))
    os.chdir(folder if is_seen else Path(__file__).parent)
    if options.get("--command") != "prusa-slicer":
        return 0  # the entry point has left the slicer in the background
    return asking(slicer, arguments[place + 1 :])


def empty_flatpak(slicer, arguments):
    """Flatpak without PrusaSlicer."""
    print("org.example.Other")
    return 0 if arguments[0] == "list" else 1


def full_disk(slicer, arguments):
    """A slicer whose G-code loses its end."""
    status = subprocess.run([slicer, *arguments]).returncode
    for gcode in Path().glob("*.gcode"):
        gcode.write_bytes(gcode.read_bytes()[:-9000])
    return status


def silent(slicer, arguments):
    """Some other program, which ends well and does nothing."""
    return 0


if __name__ == "__main__":
    sys.exit(globals()[sys.argv[1]](sys.argv[2], sys.argv[3:]))
