"""Whatever a design file or an option holds, the answer is a design or a DesignError."""

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gearforge import Design, DesignError, build, load
from gearforge.io.designs import design_from
from gearforge.kinds import KINDS

scalars = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    st.floats(-3, 60),
    st.text(max_size=8),
    st.sampled_from(["none", "auto", "1:2", "0:none", ":", "1,5", "x.toml", "\0.toml", 10**400]),
)
values = st.recursive(
    scalars,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=5), inner, max_size=2),
    max_leaves=4,
)
names = st.sampled_from(sorted({name for model in KINDS.values() for name in model.options()} | {"kind", "self", ""}))


def _answer(make):
    try:
        return make()
    except DesignError as error:
        assert len(str(error)) > 20
        return None


@settings(max_examples=250)
@given(st.sampled_from(list(KINDS)), names, values)
def test_any_value_of_any_option(kind, name, value):
    design = _answer(lambda: design_from({"kind": kind, "module": 2, "teeth": [21, 48], name: value}))
    if design and (value is not None) and (result := _answer(lambda: build(design, dry_run=True))):
        json.dumps(result.report, allow_nan=False)


@pytest.mark.parametrize("suffix", ["toml", "json"])
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(0, 45), st.binary(max_size=6), st.booleans())
def test_any_damage_to_a_file(tmp_path, suffix, at, junk, cut):
    keys = {"kind": "spur", "module": 2, "teeth": [20, 40]}
    text = (
        json.dumps(keys)
        if suffix == "json"
        else "\n".join(f"{key} = {json.dumps(value)}" for key, value in keys.items())
    )
    path = tmp_path / f"design.{suffix}"
    path.write_bytes(text.encode()[:at] + junk + (b"" if cut else text.encode()[at:]))
    assert isinstance(_answer(lambda: load(path)), Design | None)
