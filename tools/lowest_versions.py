"""Prints the lowest version of each dependency that pyproject.toml allows, as requirements for pip.

python -m tools.lowest_versions
"""

import re
import tomllib
from pathlib import Path

PROJECT = Path(__file__).parents[1] / "pyproject.toml"
# Users install neither dev nor docs. NiceGUI needs a later Pydantic and Jinja than the rest, so ui is left out too.
_LEFT_OUT = ("dev", "docs", "ui")


def pinned(requirement: str) -> str:
    """The requirement, held to its lower bound. Raises ValueError if it has none."""
    versions, semicolon, marker = requirement.partition(";")
    name, bound = re.match(r"[\w.-]+(\[.*\])?", versions), re.search(r"(?:>=|==|~=) *([\w.]+)", versions)
    if not name or not bound:
        raise ValueError(f"pyproject.toml gives {requirement!r} no lower bound. Add one with >=.")
    return f"{name[0]}=={bound[1]}{semicolon}{marker}"


def lowest(text: str) -> list[str]:
    """The pins for all that a user may need to build and to run the project that this pyproject.toml describes."""
    document = tomllib.loads(text)
    requirements = document["build-system"]["requires"] + document["project"]["dependencies"]
    for extra, more in document["project"].get("optional-dependencies", {}).items():
        if extra not in _LEFT_OUT:
            requirements += more
    return [pinned(requirement) for requirement in requirements]


if __name__ == "__main__":
    print("\n".join(lowest(PROJECT.read_text(encoding="utf-8"))))
