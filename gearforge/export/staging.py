"""Files appear whole or not at all: they are written in a hidden folder, and moved into place when all are done."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gearforge.errors import BuildError

STAGING_PREFIX = ".gearforge-"


def _failure(folder: Path, cause: object) -> BuildError:
    return BuildError(f"Cannot write to {folder}: {cause}. Choose another --output folder, or make room in this one.")


def check_writable(folder: Path) -> None:
    """Fails now, before a long build, if the folder plainly cannot be written. Makes nothing."""
    try:
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    except (OSError, ValueError) as error:
        raise _failure(folder, getattr(error, "strerror", error)) from None
    if not existing.is_dir():
        raise _failure(folder, f"{existing} is a file")
    if not os.access(existing, os.W_OK | os.X_OK):
        raise _failure(folder, "permission denied")


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A folder to write in. If the block ends well, its files replace their namesakes in `folder`, reports last."""
    check_writable(folder)
    stage = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=STAGING_PREFIX, dir=folder))
        yield stage
        files = sorted(stage.iterdir(), key=lambda path: path.suffix == ".json")
        for path in files:
            if (folder / path.name).is_dir():
                raise _failure(folder, f"{path.name} is a folder")
        for path in files:
            path.replace(folder / path.name)
    except OSError as error:
        raise _failure(folder, error.strerror or error) from error
    finally:
        if stage:
            shutil.rmtree(stage, ignore_errors=True)
