import pytest

from tools import live_page


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    with live_page.served(folder) as served:
        yield served
    assert (served.process.returncode, (folder / "errors.txt").read_text()) == (0, "")
    assert [path.name for path in folder.iterdir()] == ["errors.txt"]


@pytest.fixture(scope="module")
def browser(chromium):
    with live_page.chromium() as opened:
        yield opened


@pytest.fixture
def page(browser, server):
    """It must ask nothing of any other address, and have no error in its scripts. Its gears stand still."""
    context = browser.new_context(viewport=live_page.LAPTOP, reduced_motion="reduce", base_url=server.address)
    context.set_default_timeout(90_000)
    opened, faults = context.new_page(), []
    opened.on("request", lambda asked: asked.url.startswith((server.address, "data:", "blob:")) or faults.append(asked))
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
    yield opened
    context.close()
    assert faults == []
