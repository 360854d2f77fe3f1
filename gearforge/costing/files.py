"""Cost files and shop files, read and joined into one order."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from gearforge.core.dialect import flag
from gearforge.core.errors import DesignError
from gearforge.costing.inputs import Cut, Discount, Operation, Printed, Table, not_a_key
from gearforge.design.design import Design
from gearforge.design.materials import split_materials
from gearforge.design.options import read_as, shown, text
from gearforge.design.text import read_document, tidy_keys
from gearforge.io.designs import design_from, design_in, is_family, is_table, keys_in

Keys = dict[str, Any]
_T = TypeVar("_T", bound=Table)

_SHOP_KEYS = ("currency", "printed", "cut")
_MOST_TABLES = 100  # operations or discounts


@dataclass(frozen=True)
class Order:
    """All that the files say of the gears and of the two ways to make them."""

    design: Design | None
    currency: str
    printed: Printed
    print_discounts: tuple[Discount, ...]
    cut: Cut
    cut_discounts: tuple[Discount, ...]
    operations: tuple[Operation, ...]
    source: str  # the files, for a message

    @property
    def gear_count(self) -> int:
        """For how many gears its tables have values."""
        tables = (self.printed, self.cut, *self.print_discounts, *self.cut_discounts, *self.operations)
        return max(table.gear_count for table in tables)


@dataclass(frozen=True)
class _Rates:
    """The tables of one file. Each has been checked, and is kept as its keys so that another file can change some."""

    currency: str = ""
    printed: Keys = field(default_factory=dict)
    print_discounts: tuple[Discount, ...] = ()
    cut: Keys = field(default_factory=dict)
    cut_discounts: tuple[Discount, ...] = ()
    operations: dict[str, Keys] = field(default_factory=dict)  # by their names, in small letters


@contextmanager
def within(place: object) -> Iterator[None]:
    """Names a file or a table in the errors of a block."""
    try:
        yield
    except DesignError as error:
        raise DesignError(f"{place}: {error}", error.remedy) from None


def _keys(value: Any, heading: str) -> Keys:
    if not isinstance(value, Mapping):
        raise DesignError(f"{shown(value)} is not one table; write {heading}, with its keys below it.")
    return {key: item for key, item in tidy_keys(value).items() if item is not None}


def _tables(value: Any, heading: str) -> Iterator[tuple[str, Keys]]:
    """The tables under a heading that may be repeated, each with its place in the file."""
    tables = value if isinstance(value, list) else [value]
    if len(tables) > _MOST_TABLES:
        raise DesignError(f"There are {len(tables)} tables {heading}; give at most {_MOST_TABLES}.")
    for number, table in enumerate(tables, 1):
        with within(place := f"{heading} {number}"):
            keys = _keys(table, heading)
        yield place, keys


def _discounts(value: Any, heading: str) -> tuple[Discount, ...]:
    found: dict[int, Discount] = {}
    for place, keys in _tables(value, heading):
        with within(place):
            discount = Discount(**keys)
            if found.setdefault(discount.quantity, discount) is not discount:
                raise DesignError(f"quantity {discount.quantity} has two discounts; keep one.")
    return tuple(found[quantity] for quantity in sorted(found))


def _operations(value: Any) -> dict[str, Keys]:
    found: dict[str, Keys] = {}
    for place, keys in _tables(value, "[[cut.operation]]"):
        with within(place):
            name = Operation(**keys).name
            if found.setdefault(name.casefold(), keys) is not keys:
                raise DesignError(f"name {shown(name)} is that of an earlier operation; give each its own.")
    return found


def _beside(key: str, value: Any, folder: Path) -> Path:
    """The file that a key names."""
    if not (isinstance(value, str) and value.strip() and value.isprintable()):
        raise DesignError(f"{key}: {shown(value)} is not a file's name; give one, in single quotes if it has a \\.")
    return folder / value.strip()


def _rates(keys: Keys, folder: Path) -> _Rates:
    with within("[printed]"):
        printed = _keys(keys.get("printed", {}), "[printed]")
        print_discounts = printed.pop("discount", [])
        if "slicer_config" in printed:
            printed["slicer_config"] = _beside("slicer_config", printed["slicer_config"], folder)
        Printed(**printed)
    with within("[cut]"):
        cut = _keys(keys.get("cut", {}), "[cut]")
        operations, cut_discounts = cut.pop("operation", []), cut.pop("discount", [])
        if isinstance(material := cut.get("material"), str | list):
            names = split_materials(material) if isinstance(material, str) else material
            cut["material"] = [str(folder / it) if str(it).lower().endswith(".toml") else it for it in names]
        Cut(**cut)
    return _Rates(
        read_as("currency", text(20).read, keys["currency"]) if keys.get("currency", "") != "" else "",
        printed,
        _discounts(print_discounts, "[[printed.discount]]"),
        cut,
        _discounts(cut_discounts, "[[cut.discount]]"),
        _operations(operations),
    )


def _top_keys(document: Mapping[str, Any], known: tuple[str, ...]) -> Keys:
    keys = _keys(document, "")
    if (stray := next((key for key in keys if key not in known), None)) is not None:
        raise DesignError(not_a_key(stray, known))
    return keys


def _one_design(path: Path) -> Keys:
    """The contents of a file that is not a family's."""
    if is_table(path, None) or is_family(document := read_document(path)):
        raise DesignError(f"{path} describes a family, and a cost is for one design; give that sample's report.")
    return document


def _design(value: Any, folder: Path) -> Design:
    if isinstance(value, Mapping):
        with within("[design]"):
            return design_from(value, folder)
    path = _beside("design", value, folder)
    with within("design"):
        return design_in(_one_design(path), path)


def _cost_file(path: Path) -> tuple[Design | None, Path | None, _Rates]:
    """Its design, the shop's file that it names, and its own tables. A design file has only the first."""
    document = read_document(path) if path.suffix.lower() == ".txt" else _one_design(path)
    with within(path):
        keys = tidy_keys(document)
    if not keys.keys() & {"shop", *_SHOP_KEYS} and "kind" in tidy_keys(keys_in(document)):
        return design_in(document, path), None, _Rates()
    with within(path):
        keys = _top_keys(document, ("design", "shop", *_SHOP_KEYS))
        design = _design(keys["design"], path.parent) if "design" in keys else None
        return design, _beside("shop", keys["shop"], path.parent) if "shop" in keys else None, _rates(keys, path.parent)


def _shop_file(path: Path) -> _Rates:
    document = read_document(path)
    with within(path):
        return _rates(_top_keys(document, _SHOP_KEYS), path.parent)


def _joined(table: type[_T], shops: Keys, own: Keys) -> _T:
    """A shop's table with a cost file's keys over it. Those of the shop that then have no use are dropped."""
    idle = table.displaced(own)
    keys = {key: value for key, value in shops.items() if key not in idle} | own
    idle = table.displaced(keys)
    return table(**{key: value for key, value in keys.items() if key in own or key not in idle})


def read_order(source: Path | Design, shop: Path | None, slicer_config: Path | None) -> Order:
    """A cost file, a design file or a design, with its shop's rates. The other arguments replace the file's keys."""
    design, named, own = (source, None, _Rates()) if isinstance(source, Design) else _cost_file(source)
    shop = shop or named
    files = " with ".join(str(path) for path in (source, shop) if isinstance(path, Path))
    if shop is None and own == _Rates():
        raise DesignError(
            f"There are no rates{f' in {files}' if files else ''}; give a shop's file as {flag('shop')}, or a cost "
            "file with the tables [printed] and [cut]."
        )
    shops = _shop_file(shop) if shop else _Rates()
    with within(files):
        if own.currency and shops.currency and own.currency.casefold() != shops.currency.casefold():
            raise DesignError(
                f"currency is {shown(own.currency)}, and the shop's is {shown(shops.currency)}. Nothing is converted, "
                "so give all prices in one."
            )
        if slicer_config is not None:
            if "time" in own.printed:
                raise DesignError(f"{flag('slicer_config')} has no effect beside the time in [printed]; keep one.")
            own = replace(own, printed=own.printed | {"slicer_config": slicer_config})
        operations = (
            _joined(Operation, shops.operations.get(name, {}), own.operations.get(name, {}))
            for name in shops.operations | own.operations
        )
        return Order(
            design,
            own.currency or shops.currency,
            _joined(Printed, shops.printed, own.printed),
            own.print_discounts or shops.print_discounts,
            _joined(Cut, shops.cut, own.cut),
            own.cut_discounts or shops.cut_discounts,
            tuple(operations),
            files,
        )
