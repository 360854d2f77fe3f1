"""Logs as loggers, spreadsheets and people write them."""

import io
import json
from datetime import datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from gearforge import DesignError
from tests.measuring import codes, warning
from tests.stand.logs import evaluated, lives_text
from tools.simulated_logs import HEADER, lives, log_text, readings

PLAIN = log_text(readings([(30, torque, 1385) for torque in (1.0, 1.5, 2.0)]))
ROWS = [[float(cell) for cell in line.split(",")] for line in PLAIN.splitlines()[1:]]
START = datetime(2025, 3, 1, 23, 30)


def table(header, cells, delimiter=","):
    return "\n".join([header, *(delimiter.join(map(str, cells(*row))) for row in ROWS)])


def timed(heading, form):
    return table(HEADER.replace("time (s)", heading), lambda time, *rest: [form(time), *rest])


def workbook(*sheets):
    book, data = Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"sheet {number}")
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


DATED = [HEADER.replace(" (s)", "").split(","), *([START + timedelta(seconds=row[0]), *row[1:]] for row in ROWS)]
SAME = {
    "semicolons": ("Test 7\n\n" + PLAIN.replace(",", ";").replace(".", ",").replace("\n", "\r\n")).encode("cp1252"),
    "utf-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "other units": table(
        "t/min,Torque in [N·cm],TorqueOut (mNm),n (rad/s),Wheel temp (°F),pinion_temp_K,Room",
        lambda t, a, b, n, x, y, air: [t / 60, 100 * a, -1000 * b, n * 0.104719755, 1.8 * x + 32, y + 273.15, air],
    ),
    "a row of units": table(
        "Time,M1,M2,Speed,Temp 1,Temp 2,Ambient\nms,Nm,Nm,1/min,°C,°C,°C",
        lambda time, *rest: [1000 * time, *rest],
    ),
    "units in the cells": timed("time", lambda time: f"{time / 60:g} min"),
    "a clock past midnight": timed("time", lambda time: f"{START + timedelta(seconds=time):%H:%M}"),
    "minutes and seconds": timed("time (mm:ss)", lambda time: f"{time // 60:.0f}:00"),
    "dates": timed("timestamp", lambda time: f"{START + timedelta(seconds=time):%d.%m.%Y %H:%M:%S}"),
    "ISO dates": timed("timestamp", lambda time: f"{START + timedelta(seconds=time):%Y-%m-%dT%H:%M:%SZ}"),
    "thousands": PLAIN.replace(",138", ",1 38"),
    "remarks and a second header": PLAIN.replace("\n600,", f"\n# looked at the teeth\n\n{HEADER}\n600,"),
    "a counter of cycles": table(f"{HEADER},cycles,notes", lambda time, *rest: [time, *rest, 23 * time, "ok"]),
    "a workbook": workbook(DATED),
}


def figures(report):
    steps = report["steps"]
    heats = [heat["temperature"] for step in steps for heat in step["temperatures"]]
    return [*heats, *(step[key] for step in steps for key in ("duration", "torque", "efficiency", "friction_by_heat"))]


@pytest.mark.parametrize("name", SAME)
def test_the_same_log_in_another_form(name, tmp_path):
    plain, other = (evaluated(tmp_path, content).report for content in (PLAIN, SAME[name]))
    assert figures(other) == pytest.approx(figures(plain), rel=1e-6) and len(plain["steps"]) == 3
    assert other["warnings"] == []


def test_each_sheet_of_a_workbook_is_read(tmp_path):
    report = evaluated(tmp_path, workbook(DATED, [["torque", "cycles"], *lives([3, 2.5, 2] * 2)])).report
    assert len(report["steps"]) == 3 and len(report["fatigue"][0]["lives"]) == 6


def test_gaps_spikes_and_other_channels_are_passed_over_and_named(tmp_path):
    lines = table(f"{HEADER},ambeint,voltage", lambda *row: [*row, 20, 230]).splitlines()
    lines[27] = "1620,1.2,OVERLOAD,1385,50,60,22"
    lines[55] = ",".join(map(str, [*ROWS[54][:2], 5, 1385, 300, *ROWS[54][5:]]))
    lines[25] = ",".join(map(str, [*ROWS[24][:2], "#N/A", 1385, "NaN", "", 22]))
    plain, other = (evaluated(tmp_path, content).report for content in (PLAIN, "\n".join(lines)))
    assert figures(other) == pytest.approx(figures(plain), rel=0.003)
    assert "row 28" in warning(other, "unread-cells") and "Did you mean ambient" in warning(other, "unread-columns")


@pytest.mark.parametrize(
    "text",
    [
        "torque,cycles,failed\n8,23373,x\n4,500000,\n",
        "torque,cycles,result\n8,23373,\n4,500000,didn't break\n",
        "torque,cycles,runout\n-,-,-\n8,23373,no\n4,500000,yes\n",
        "Measured, and not simulated\ntorque;cycles\n8,0;23.373\n4,0;>500.000\n",
    ],
)
def test_the_ways_to_write_a_break_and_a_runout(text, tmp_path):
    report = evaluated(tmp_path, text).report
    assert [(own["cycles"], own["ending"]) for own in report["fatigue"][0]["lives"]] == [
        (23373, "root"),
        (5e5, "runout"),
    ]
    assert not report["simulated"]


def test_a_log_in_place_of_the_design_is_named_as_such(run, tmp_path):
    (tmp_path / "log.csv").write_text(PLAIN, encoding="utf-8")
    ran = run("evaluate log.csv log.csv")
    assert ran.status == 2 and "give the design that was tested first" in ran.err


def test_speeds_that_are_not_the_samples_are_noticed(tmp_path):
    def found(ratio):
        text = table(f"{HEADER},output speed", lambda *row: [*row, ratio * row[3]])
        return codes(evaluated(tmp_path, text).report)

    assert (found(36 / 30), found(30 / 36)) == (set(), {"other-ratio"})


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("", "has no header"),
        (HEADER, "no readings"),
        (PLAIN.replace("torque (Nm),output", "torque (kg),output"), "kgf.cm"),
        (PLAIN.replace("output torque", "input torque"), "two columns give torque"),
        (PLAIN.replace("speed (rpm)", "notes"), "a column headed speed"),
        (PLAIN.replace(".", ","), "decimal comma"),
        (PLAIN.replace("\n600,", "\n6,"), "row 11: the time goes back"),
        (timed("time", lambda time: time / 60), "time \\(min\\)"),
        (timed("time", lambda time: "3/1/2025 10:00"), "2025-03-01"),
        ("torque,speed,Stunde\n1,2,3\n", "cycles or life.*not read: 'Stunde'"),
        ("time,torque,speed,cycles\n0,1,600,1\n300,1,600,3000\n", "a log or a table of lives"),
        ("torque,speed,time (h),result\n4,600,2,root\n3,600,9,root\n", "a log or a table of lives"),
        ("hours,torque,speed\n" + "".join(f"{row / 4},1,600\n" for row in range(1, 9)), "a log or a table of lives"),
        ("torque,life\n8,250000\n", "may be cycles or hours"),
        ("torque,cycles (millions)\n1,2\n", "write them out"),
        ("torque,cycles,result\n8,1000,motor failed\n", "'motor failed' is not known"),
        ("torque,cycles,result\n8,1000,root\n7,9000,\n", "row 3: its result is empty"),
        ("torque,cycles (10^6)\n1,2\n", "write them out"),
        (lives_text([(8, "many")]), "row 2: cycles"),
        (lives_text([(0, 1000)]), "row 2: a life needs"),
        ("torque,cycles,result\n8,1000,exploded\n", "'exploded' is not known"),
        ("torque,cycles,gear\n8,1000,ring\n", "wheel or pinion"),
    ],
    ids=lambda value: value[-24:],
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, said, tmp_path):
    with pytest.raises(DesignError, match=said):
        evaluated(tmp_path, content)


_CELLS = (
    st.sampled_from(["", "0", "-1", "1e9", "1e-9", "1,385", "9:99", "inf", '"'])
    | st.text(max_size=5)
    | st.floats().map(str)
)


@pytest.mark.parametrize("text", [PLAIN, lives_text(lives([10, 8, 6.5] * 2))], ids=["log", "lives"])
@given(changes=st.lists(st.tuples(st.integers(0, 99), st.integers(0, 9), st.booleans(), _CELLS), max_size=3))
def test_any_cells_give_a_report_or_a_refusal(text, changes, tmp_path_factory):
    rows = [line.split(",") for line in text.splitlines()]
    for row, place, is_whole_column, cell in changes:
        for own in rows[1:] if is_whole_column else [rows[row % len(rows)]]:
            own[place % len(own)] = cell
    try:
        report = evaluated(
            tmp_path_factory.getbasetemp(), "\n".join(map(",".join, rows)).encode(errors="replace")
        ).report
    except DesignError as error:
        assert "log.csv" in str(error)
    else:
        assert json.dumps(report, allow_nan=False)
