"""The parts in 3D. viewer.js draws them, with the copy of three.js that NiceGUI ships."""

from nicegui import ui
from nicegui.elements import scene  # noqa: F401 (which makes that copy known to the page)


class Viewer(ui.element, component="viewer.js"):
    """It turns the gears by itself, in the browser."""

    def show(self, address: str, keeps_camera: bool) -> None:
        """Draws the scene that it fetches from there."""
        self.props.update({"address": address, "keepsCamera": keeps_camera})
        self.update()
