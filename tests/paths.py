"""Names of files for tests that must pass in any locale."""

import sys


def on_disk(name):
    """The name, with an underscore for each letter that this system cannot spell in a path."""
    encoding = sys.getfilesystemencoding()
    return name.encode(encoding, "replace").decode(encoding).replace("?", "_")
