"""Files appear whole or not at all: they are written in a hidden folder, and moved into place when all are done."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gearforge.core.dialect import flag
from gearforge.core.errors import BuildError

STAGING_PREFIX = ".gearforge-"
_ABANDONED = 24 * 3600  # seconds after which a staging folder can only be that of a run that was killed


def _failure(folder: Path, cause: object) -> BuildError:
    return BuildError(
        f"Cannot write to {folder}: {cause}. Choose another {flag('output')} folder, or make room in this one."
    )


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


def _clear_abandoned(folder: Path) -> None:
    for stage in folder.glob(STAGING_PREFIX + "[0-9a-f]" * 12):
        with suppress(OSError):  # another run may be clearing it too
            if time.time() - stage.stat().st_mtime > _ABANDONED:
                shutil.rmtree(stage)


def _flush(path: Path) -> None:
    """Some file systems tell of a full disk only now, and a crash must not leave an empty file under the old name."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _keep(path: Path, spare: Path) -> None:
    """A second name for a file, so that its own never goes missing."""
    try:
        os.link(path, spare)
    except OSError:  # FAT, as on a printer's card, has no links
        shutil.copyfile(path, spare)


def _move_in(stage: Path, folder: Path) -> None:
    """Moves every file, or puts back what it has replaced: Windows refuses a file that another program holds open."""
    files, earlier = sorted(stage.iterdir(), key=lambda path: (path.suffix == ".json", path.name)), stage / ".earlier"
    earlier.mkdir()
    for path in files:
        if (folder / path.name).is_dir():
            raise _failure(folder, f"{path.name} is a folder")
        _flush(path)
        if (folder / path.name).exists():
            _keep(folder / path.name, earlier / path.name)
    try:
        for path in files:
            path.replace(folder / path.name)
    except BaseException as error:
        for name in (path.name for path in files if not path.exists()):
            if (earlier / name).exists():
                (earlier / name).replace(folder / name)
            else:
                (folder / name).unlink()
        if isinstance(error, PermissionError):
            raise _failure(folder, f"{path.name} is protected, or open in another program") from error
        raise


@contextmanager
def staged(folder: Path) -> Iterator[Path]:
    """A folder to write in. If the block ends well, its files replace their namesakes in `folder`, reports last."""
    check_writable(folder)
    stage = folder / (STAGING_PREFIX + secrets.token_hex(6))  # not mkdtemp's: on Windows its files would stay private
    try:
        stage.mkdir(parents=True)
        _clear_abandoned(folder)
        yield stage
        _move_in(stage, folder)
    except OSError as error:
        raise _failure(folder, error.strerror or error) from error
    except UnicodeEncodeError as error:
        raise BuildError(
            f"This system's encoding, {error.encoding}, cannot spell the name of a file. "
            f"Choose a plainer {flag('name')} and {flag('output')}, or set PYTHONUTF8=1."
        ) from error
    finally:
        with suppress(UnicodeEncodeError):
            shutil.rmtree(stage, ignore_errors=True)
