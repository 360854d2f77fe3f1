"""The one place where a user's file becomes text, and TOML or JSON becomes a table of keys."""

import codecs
import json
import locale
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError, Finding
from gearforge.design.options import british, shown

MAX_BYTES = 5_000_000
MAX_DEPTH = 20  # of lists and tables inside one another; a family's report, the deepest file, has under half of it
FORMAT_VERSION = 1

_MAY_READ = ContextVar("may read files", default=True)
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1250", "cp1251")
_ENDS_OF_LINE = re.compile(r"\r\r\n|\r\n?")
_NOT_TEXT = re.compile("[\0\x1b]")  # NUL is in binary files, and ESC in encodings that switch between alphabets
# A TOML key of very many dotted parts. The parser's time and memory grow with the square of their number.
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){100}""")
_TOO_DEEP = f"lists or tables are nested more than {MAX_DEPTH} deep, which no option needs; remove the extra levels."
_AS_TYPED = str.maketrans("“”„‘’−–\u00a0\u202f", '"""\'\'--  ', "\u200b\ufeff")


@contextmanager
def without_files() -> Iterator[None]:
    """For the length of a block, a file that is named is refused and not read."""
    token = _MAY_READ.set(False)
    try:
        yield
    finally:
        _MAY_READ.reset(token)


def read_bytes(path: Path) -> bytes:
    """The whole of an input file that is within the size limit."""
    if not _MAY_READ.get():
        raise DesignError(
            f"{shown(path.name)} is a file, and this page reads none by its name. Choose a preset, or open the "
            "report of a command that has read it."
        )
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise DesignError(f"{path} cannot be read: {getattr(error, 'strerror', error)}. Check the path.") from None
    if len(data) > MAX_BYTES:
        raise DesignError(f"{path} is larger than the limit of {MAX_BYTES // 1_000_000} MB; split it.")
    return data


def _declared(data: bytes) -> str | None:
    """The encoding that the bytes themselves give away."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    start = data[:200]
    if marked is None and start.count(0) > len(start) // 8:
        bits = 32 if start.count(0) > len(start) * 0.6 else 16  # a Latin letter has three zero bytes, or else one
        return f"utf-{bits}-be" if data[:: bits // 8].count(0) > len(data) // (bits // 4) else f"utf-{bits}-le"
    return marked


def decode(path: Path, encoding: str | None = None) -> tuple[str, str | None]:
    """A file's text with plain line ends, and the code page that it was read in if that was a guess.

    `encoding` is for a file that has no byte-order mark.
    """
    data, own = read_bytes(path), locale.getencoding().lower()
    known = _declared(data) or encoding
    guesses = [own] * own.startswith("cp") + list(_CODE_PAGES)
    if not own.startswith("cp") and re.search(rb"[\xc0-\xff]{4}", data):  # no Latin word has so many accents in a row
        guesses.insert(0, "cp1251")
    line = 1
    for name in [known] if known else ["utf-8", *guesses]:
        try:
            content = data.decode(name)
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            continue
        except (LookupError, ValueError):
            raise DesignError(
                f"{flag('encoding')}: {shown(name)} is not known; give one such as cp1250 or utf-8."
            ) from None
        if found := _NOT_TEXT.search(content):
            line = content.count("\n", 0, found.start()) + 1
            break
        guess = None if known or name == "utf-8" else name
        return _ENDS_OF_LINE.sub("\n", content.lstrip("\ufeff").rstrip("\x1a")), guess
    said = encoding == known or data.startswith(tuple(mark for mark, _ in _MARKS))
    cause = f"this is not text in the encoding {known}" if known and said else "this is not text in a known encoding"
    raise DesignError(f"{path}, line {line}: {cause}; save it as UTF-8.")


def unknown_encoding(guess: str | None) -> str:
    """What to add to an error that a wrongly guessed code page may have caused; nothing if there was no guess."""
    if guess is None:
        return ""
    return f" The file is in an unknown encoding, and was read as {guess}; save it as UTF-8."


def doubt(path: Path, guess: str | None, values: Any, warnings: list[Finding] | None) -> None:
    """Says so if a guessed code page has shaped one of `values`: in `warnings`, or else as an error."""
    text = json.dumps(values, ensure_ascii=False, default=str) if guess else ""
    word = next((word for word in re.split(r'[\s"]', text, flags=re.ASCII) if not word.isascii()), None)
    if word is None:
        return
    cause = (
        f"{path} is in an unknown encoding: it is not UTF-8, and does not say its code page. "
        f"In {guess} it reads {shown(word)}."
    )
    if warnings is None:
        raise DesignError(f"{cause} Save the file as UTF-8.")
    warnings.append(
        Finding("encoding", f"{cause} If that is wrong, give {flag('encoding')}, such as cp1250, or save as UTF-8.")
    )


def read_text(path: Path) -> str:
    """A file's text, where no guess at its code page will do."""
    content, guess = decode(path)
    doubt(path, guess, content, None)
    return content


def check_depth(value: Any) -> None:
    """Refuses lists and tables that are nested too deeply for the code that walks through them."""
    level = [value]
    for _ in range(MAX_DEPTH):
        items = (item for inner in level for item in (inner.values() if isinstance(inner, Mapping) else inner))
        level = [item for item in items if isinstance(item, dict | list | tuple)]
        if not level:
            return
    raise DesignError(_TOO_DEEP)


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object. Left to itself, the parser would keep the last of two equal keys without a word."""
    table = dict(pairs)
    if len(table) < len(pairs):
        twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise DesignError(f"{shown(twice)} is given twice; keep one.")
    return table


def _loaded(content: str, is_json: bool) -> dict[str, Any]:
    if not is_json and _DEEP_KEY.search(content):
        raise DesignError(_TOO_DEEP)
    try:
        document = json.loads(content, object_pairs_hook=_once_each) if is_json else tomllib.loads(content)
    except RecursionError:
        raise DesignError(_TOO_DEEP) from None
    check_depth(document)
    return document


def _parse(path: Path, content: str, guess: str | None) -> dict[str, Any]:
    is_json = content.lstrip().startswith("{")
    problems = []
    for attempt in (content, content.translate(_AS_TYPED)):  # a word processor curls quotes and stretches dashes
        try:
            return _loaded(attempt, is_json)
        except DesignError as error:
            raise DesignError(f"{path}: {error}") from None
        except ValueError as error:
            problems.append(error)
    hint = (
        ' Text and pairs are written as kind = "spur" and teeth = [20, 40], decimals as 1.5, a number with a unit as '
        'bore = "1/4in", and Windows paths in single quotes.'
    )
    cause = f"{path} is not valid {'JSON' if is_json else 'TOML'}: {problems[-1]}."
    raise DesignError(cause + ("" if is_json else hint) + unknown_encoding(guess))


def read_document(path: Path, encoding: str | None = None, warnings: list[Finding] | None = None) -> dict[str, Any]:
    """The keys of a TOML or JSON file, brought up to the current format, without `format_version`."""
    content, guess = decode(path, encoding)
    document = _parse(path, content, guess)
    doubt(path, guess, document, warnings)
    for key in [key for key in document if tidy_key(key) == "format_version"]:
        version = document.pop(key)
        if not re.fullmatch(r"[1-9][0-9]{0,8}(\.0)?", str(version).strip()):
            raise DesignError(f"{path}: format_version {shown(version)} will not do; write {FORMAT_VERSION}.")
        if float(version) > FORMAT_VERSION:
            raise DesignError(
                f"{path} has format_version {version}, from a later gearforge; this one reads up to {FORMAT_VERSION}. "
                "Upgrade gearforge."
            )
    return document


def tidy_key(key: Any) -> str:
    """A key as Python spells it.

    >>> tidy_key(" Pressure-Angle"), tidy_key("--center-distance")
    ('pressure_angle', 'centre_distance')
    """
    return british(re.sub(r"[\s_-]+", "_", str(key).translate(_AS_TYPED).lower()).strip("_"))


def tidy_keys(table: Mapping[str, Any]) -> dict[str, Any]:
    """The same table with keys as Python spells them."""
    tidy: dict[str, Any] = {}
    for key, value in table.items():
        name = tidy_key(key)
        if name in tidy:
            raise DesignError(f"{shown(name)} is given twice; keep one.")
        tidy[name] = value
    return tidy
