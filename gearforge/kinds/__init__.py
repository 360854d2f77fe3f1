"""The kinds of design, a module for each: the only place that knows one kind from another.

A class in any module here that derives from `Design` and has a `kind` becomes a command and a kind of design file.
The modules import NumPy only inside their methods, so that the command's help is quick.
"""

from importlib import import_module
from pkgutil import iter_modules

from gearforge.design.design import Design

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

KINDS: dict[str, type[Design]] = dict(sorted(Design.kinds.items(), key=lambda item: item[1].rank))
