"""The live page, in Chromium."""

import io
import json
import re
import socket
import zipfile
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect

from gearforge import build, load
from gearforge.design.text import MAX_BYTES
from gearforge.kinds import KINDS
from gearforge.verify.unit.pieces import overlap, placed
from tools.live_page import PHONE, field, wait_for_parts

expect.set_options(timeout=90_000)
SPUR = "/?kind=spur&module=2&teeth=18:27&width=6&bore=8"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def downloaded(page, press):
    """The files that a press of a button gives, by their names."""
    with page.expect_download() as waiting:
        press()
    name, content = waiting.value.suggested_filename, Path(waiting.value.path()).read_bytes()
    if not name.endswith(".zip"):
        return {name: content}
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {own: archive.read(own) for own in archive.namelist()}


def assert_same_as_the_command(page, run, files, format_name="stl"):
    command = page.locator(".command").inner_text().removeprefix("gearforge ")
    assert run(f"{command} -f {format_name} -o {format_name}").status == 0
    written = {path.name: path.read_bytes() for path in Path(format_name).iterdir()}
    assert [name for name in files if files[name] != written[name]] == []
    assert all(name.endswith(".json") for name in written.keys() - files.keys())


def tab_to(page, selector, backward=False):
    """Presses Tab until the keyboard is on or in such an element."""
    for _ in range(120):
        page.keyboard.press("Shift+Tab" if backward else "Tab")
        if page.evaluate("(selector) => !!document.activeElement.closest(selector)", selector):
            return
    raise AssertionError(f"the keyboard does not reach {selector}")


def test_from_a_kind_to_its_files(page, run):
    page.goto("/")
    wait_for_parts(page, "bevel")
    expect(page.locator("[data-line=Verdict]")).to_contain_text("Carries")
    assert page.locator(".remark").count() == 0
    page.locator(".kind").click()
    page.get_by_role("option", name="spur").click()
    wait_for_parts(page, "spur")
    field(page, "teeth").fill("18:31")
    wait_for_parts(page, "z18-31")
    expect(page.locator('[data-line="Measured backlash"]')).to_contain_text("0.20")
    expect(page.locator(".figures table")).to_contain_text("66.000")
    files = downloaded(page, button(page, "STL").click)
    assert len(files) == 3
    assert_same_as_the_command(page, run, files)
    for kind, name in (("bevel", "z20-30"), ("spur", "z18-31")):  # each is as it was left
        page.locator(".kind").click()
        page.get_by_role("option", name=kind).click()
        wait_for_parts(page, name)
    page.reload()
    wait_for_parts(page, "z18-31")


def test_from_a_broken_gear_to_its_file(page, run):
    page.goto(SPUR)
    page.get_by_role("tab", name="Replace a gear").click()
    field(page, "tip_diameter").fill("33")
    field(page, "span").fill("3=11.49\n4=15.92")
    button(page, "Identify it").click()
    expect(page.locator(".choice").first).to_contain_text("module 1.5")
    button(page, "Use design 1").click()
    wait_for_parts(page, "m1.5-z20")
    assert_same_as_the_command(page, run, downloaded(page, button(page, "3MF").click), "3mf")


@pytest.mark.slow
def test_from_a_search_to_its_files(page, run):
    page.goto(SPUR)
    before = wait_for_parts(page)
    page.get_by_role("tab", name="Search").click()
    field(page, "ratio").fill("3")
    field(page, "stages").fill("1")
    button(page, "Search").click()
    button(page, "Use design 1").click()
    wait_for_parts(page, before=before)
    expect(page.locator("[data-line=Verdict]")).to_contain_text("Carries")
    assert_same_as_the_command(page, run, downloaded(page, button(page, "STL").click))


@pytest.mark.parametrize("way", [0, *(pytest.param(way, marks=pytest.mark.slow) for way in (1, 2))])
def test_each_way_with_the_keyboard_alone(way, page):
    page.goto(SPUR)
    before, keys = wait_for_parts(page), page.keyboard
    tab_to(page, "[role=tab]")
    if way:
        for _ in range(way):
            keys.press("ArrowRight")
        keys.press("Enter")
        expect(field(page, ("tip_diameter", "output_torque")[way - 1])).to_be_visible()
        tab_to(page, "[data-option]")
        keys.press("Enter")
        expect(button(page, "Use design 1")).to_be_visible()
        tab_to(page, ".choice button")
        keys.press("Enter")
        wait_for_parts(page, before=before)
    else:
        tab_to(page, ".kind")
        keys.press("Enter")
        expect(page.get_by_role("option", name="helical")).to_be_visible()
        keys.press("ArrowDown")
        keys.press("Enter")
        wait_for_parts(page, "helical")
        tab_to(page, "[data-option=teeth]")
        keys.type("19:23")
        wait_for_parts(page, "z19-23")
    tab_to(page, ".downloads button")
    assert any(name.endswith(".stl") for name in downloaded(page, lambda: keys.press("Enter")))


@pytest.mark.slow
@pytest.mark.parametrize(("title", "name"), [("STEP", "step"), ("Drawing", "drawing"), ("Data sheet", "html")])
def test_the_other_downloads_are_the_commands_too(title, name, page, run):
    page.goto(f"{SPUR}&torque=3&speed=500&material=pla")
    wait_for_parts(page)
    assert_same_as_the_command(page, run, downloaded(page, button(page, title).click), name)


def test_a_refusal_stands_by_its_field_and_the_last_good_parts_are_out_of_date(page):
    page.goto(SPUR)
    before = wait_for_parts(page)
    field(page, "bore").fill("34")
    expect(page.locator("[data-option=bore] .refusal")).to_contain_text("--bore 34")
    expect(page.get_by_role("status")).to_contain_text("Out of date")
    assert page.locator(".viewer").get_attribute("data-drawn") == before
    assert [own.is_disabled() for own in page.locator(".downloads button").all()] == [True] * 5
    page.locator(".refusal button").click()
    wait_for_parts(page, before=before)
    assert field(page, "bore").input_value() != "34" and page.locator(".refusal").count() == 0


def test_a_warnings_remedy_reaches_a_field_that_was_folded_away(page):
    page.goto("/?kind=spur&module=2&teeth=11:30&width=6")
    before = wait_for_parts(page)
    expect(page.get_by_role("status")).to_contain_text("with a warning")
    button(page, "Show").click()
    expect(page.locator(".warning")).to_be_in_viewport()
    page.locator("[data-option=shift] .warning button").click()
    wait_for_parts(page, before=before)
    assert field(page, "shift").input_value() and "--shift" in page.locator(".command").inner_text()
    assert page.locator(".warning").count() == 0


@pytest.mark.slow
def test_every_option_has_a_field_with_its_help_and_its_unit(page):
    page.goto("/?kind=worm&module=2&teeth=1:30")
    for group in page.locator(".group .q-item").all():
        group.click()
    options = {
        name: own for name, own in KINDS["worm"].options().items() if not own.is_hidden and name != "material_file"
    }
    expect(page.locator("[data-option]")).to_have_count(len(options))
    for name in options.keys() - {"material"}:
        said = page.locator(f"[data-option={name}]").inner_text()
        assert options[name].help in said and options[name].reader.unit in said


def test_a_file_is_opened_and_typed_text_stays_text(page, tmp_path):
    name = "<img src=x onerror=alert(1)>${2*3}`{{1+1}}"
    page.goto(SPUR)
    wait_for_parts(page)
    (path := tmp_path / "mine.toml").write_text(f"kind = 'rack'\nmodule = 2\nteeth = [18, 9]\nname = '{name}'\n")
    page.locator("input[type=file]").set_input_files(path)
    wait_for_parts(page, name)
    page.reload()
    wait_for_parts(page, name)
    assert page.locator("img").count() == 0 and field(page, "name").input_value() == name
    (saved := tmp_path / "saved.toml").write_bytes(
        downloaded(page, button(page, "Save the design file").click)["design.toml"]
    )
    assert load(saved) == load(path)
    path.write_text("#" * (MAX_BYTES + 10))
    page.locator("input[type=file]").set_input_files(path)
    expect(page.locator(".refusal")).to_contain_text("The file is larger than the limit")


def test_a_file_that_an_address_names_is_not_read(page, tmp_path):
    (path := tmp_path / "printer.toml").write_text("backlash = 0.3\n")
    page.goto(f"{SPUR}&printer={path}")
    expect(page.locator("[data-option=printer] .refusal")).to_contain_text("reads none by its name")


_MOVED = """(angle) => {
    const stage = document.querySelector("canvas").stage;
    stage.pose(stage.model.swing === null ? angle : stage.model.swing * Math.sin(angle));
    return stage.group.children.map((mesh) => mesh.matrix.elements);
}"""


@pytest.mark.parametrize(
    "query",
    [
        "kind=train&module=1.5&width=5&stages=bevel 18:24%0Aplanetary 18:18",
        *(
            pytest.param(query, marks=pytest.mark.slow)
            for query in (
                "kind=rack&module=2&teeth=18:12&helix_angle=15",
                "kind=spur&module=2&teeth=18:60&sector=none:90",
                "kind=worm&module=2&teeth=2:25&hand=left",
                "kind=planetary&module=1.5&teeth=18:21:60&output_ring=63&width=5",
                "kind=train&module=1.5&width=5&stages=planetary 18:21%0Aplanetary 18:18&gearbox=true&motor=nema17",
            )
        ),
    ],
)
def test_the_parts_stay_in_mesh_as_the_browser_turns_them(query, page, tmp_path):
    from manifold3d import Manifold, Mesh64

    page.goto(f"/?{query}&tolerance=0.01")
    wait_for_parts(page)
    (path := tmp_path / "design.toml").write_text(page.locator(".design-file").inner_text())
    result = build(load(path))
    gearset = result._plan.gearset
    solids = [
        Manifold(Mesh64(np.array(own.built.vertices), np.array(own.built.faces, np.uint64))) for own in result._parts
    ]
    for angle in (0.47, 8.1):
        poses = dict(
            zip(gearset.all_members, (np.reshape(own, (4, 4)).T for own in page.evaluate(_MOVED, angle)), strict=True)
        )
        for mesh in gearset.meshes:
            members = [gear.member for gear in mesh.gears]
            one, other = (placed(solids[gearset.part_number(own)], poses[own]) for own in members)
            assert not overlap(one, other) and one.min_gap(other, 1) < 0.3
            assert not all(np.allclose(poses[own], own.placement) for own in members)


@pytest.mark.slow
def test_the_gears_turn_by_themselves_and_the_keyboard_moves_the_view(page):
    page.goto(SPUR)
    wait_for_parts(page)
    canvas = page.locator("canvas")
    still = canvas.screenshot()
    canvas.press("ArrowLeft")
    page.wait_for_function("document.querySelector('canvas').stage.isDrawn")
    assert canvas.screenshot() != still
    pose = "document.querySelector('canvas').stage.group.children[1].matrix.elements[0]"
    before = page.evaluate(pose)
    button(page, "Turn").click()
    page.wait_for_function(f"Math.abs({pose} - {before}) > 0.1")


@pytest.mark.slow
def test_a_change_cancels_a_download_and_two_tabs_keep_their_own_designs(page):
    page.goto(SPUR)
    before, arrived = wait_for_parts(page), []
    page.on("download", lambda download: arrived.append(download.suggested_filename))
    page.evaluate("""() => {
        document.querySelectorAll(".downloads button")[3].click();
        const input = document.querySelector("[data-option=teeth] input");
        input.value = "18:28";
        input.dispatchEvent(new Event("input", { bubbles: true }));
    }""")
    other = page.context.new_page()
    other.goto("/?kind=rack&module=2&teeth=18:9")
    wait_for_parts(other, "rack")
    page.bring_to_front()
    wait_for_parts(page, "z18-28", before)
    downloaded(page, button(page, "3MF").click)
    assert arrived == ["spur-m2-z18-28.3mf"]


@pytest.mark.slow
def test_parts_that_do_not_arrive_leave_the_old_ones_marked(page):
    page.goto(f"{SPUR}&helix_angle=15")
    wait_for_parts(page)
    expect(page.locator(".refusal")).to_contain_text("no field for 'helix_angle'")
    page.route("**/scene/*", lambda route: route.abort())
    field(page, "teeth").fill("18:30")
    expect(page.locator(".trouble")).to_contain_text("out of date")


def test_on_a_phone_nothing_is_wider_than_the_screen(page):
    page.set_viewport_size(PHONE)
    page.goto("/")
    wait_for_parts(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    field(page, "torque").focus()
    view, typed = page.locator(".view").bounding_box(), field(page, "torque").bounding_box()
    assert view["y"] >= 0 and typed["y"] >= view["y"] + view["height"]


@pytest.mark.slow
def test_the_page_outlives_its_workers(page, server):
    page.goto(SPUR)
    wait_for_parts(page)
    for worker in psutil.Process(server.process.pid).children():
        if "gearforge.family.worker" in worker.cmdline():
            worker.kill()
    page.wait_for_timeout(1000)  # until they are gone: one that dies under a job is told of instead
    field(page, "teeth").fill("18:29")
    wait_for_parts(page, "z18-29")
    assert downloaded(page, button(page, "3MF").click)


def answer(server, path="/", **headers):
    connection = HTTPConnection(urlsplit(server.address).netloc, timeout=60)
    connection.request(
        "POST" if path == "/open" else "GET", path, headers={key.replace("_", "-"): own for key, own in headers.items()}
    )
    with connection.getresponse() as response:
        return response.status


def test_only_its_own_host_and_origin_are_answered(server):
    port, own = urlsplit(server.address).port, server.address.rstrip("/")
    assert [answer(server), answer(server, Origin=own), answer(server, Host=f"localhost:{port}")] == [200] * 3
    for foreign in (
        {"Host": f"example.test:{port}"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
        {"Sec_Fetch_Site": "cross-site", "Sec_Fetch_Dest": "image"},
        {"Origin": f"{own}1"},
    ):
        assert [answer(server, path, **foreign) for path in ("/", "/open", "/scene/x")] == [403] * 3
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec_WebSocket_Version": "13"}
    upgrade["Sec_WebSocket_Key"] = "AAAAAAAAAAAAAAAAAAAAAA=="
    path = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
    assert [answer(server, path, Origin=origin, **upgrade) for origin in (own, "http://example.test")] == [101, 403]
    listening = [it.laddr.ip for it in psutil.Process(server.process.pid).net_connections() if it.status == "LISTEN"]
    assert listening == ["127.0.0.1"]


def test_a_busy_port_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        ran = run(f"ui --no-browser --port {taken.getsockname()[1]}")
    assert ran.status == 2 and re.search(r"--port \d+ is not free.*--port 0", ran.err)


def test_a_damaged_address_is_said_to_be_so(page):
    page.goto(f"/?kind=spur&material.json={json.dumps({'a': 1})[:-1]}")
    expect(page.locator(".refusal")).to_contain_text("The address is damaged")
    wait_for_parts(page, "bevel")
