"""The kinds of design, a module for each: the only place that knows one kind from another.

A class in any module here that derives from `Design` and has a `kind` becomes a command and a kind of design file.
The modules import NumPy only inside their methods, so that the command's help is quick.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from gearforge.design.design import Design

_MODULES = [module.name for module in iter_modules(__path__)]


@cache
def _every_kind() -> dict[str, type[Design]]:
    for name in _MODULES:
        import_module(f"{__name__}.{name}")
    return dict(sorted(Design.loaded_kinds.items(), key=lambda item: item[1].rank))


class _Kinds(Mapping[str, type[Design]]):
    """By their names, in the order of their ranks. One that is named as its module is loads no others."""

    def __getitem__(self, name: str) -> type[Design]:
        if name in _MODULES:
            import_module(f"{__name__}.{name}")
        return Design.loaded_kinds.get(name) or _every_kind()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_every_kind())

    def __len__(self) -> int:
        return len(_every_kind())


KINDS: Mapping[str, type[Design]] = _Kinds()
Design.kinds = KINDS
