"""Serves the page on the loopback address until it is stopped."""

import errno
import os
import socket
import threading
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress

import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.responses import PlainTextResponse
from nicegui import ui

from gearforge.core.dialect import as_typed
from gearforge.core.errors import DesignError
from gearforge.design.design import Design
from gearforge.design.text import MAX_BYTES
from gearforge.ui import work
from gearforge.ui.guard import LOOPBACK, Guard
from gearforge.ui.page import Page, Shared
from gearforge.ui.values import address_of
from gearforge.ui.warm_worker import WarmWorker

_ICON = "⚙"


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = (
            "another program, or another gearforge ui, is using it"
            if error.errno == errno.EADDRINUSE
            else os.strerror(error.errno or 0).lower()
        )
        free = as_typed({"port": 0})
        raise DesignError(
            f"{as_typed({'port': port})} is not free: {cause}. Give another, or {free} for any free one."
        ) from None


def _application(shared: Shared, on_start: Callable[[], None]) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        shared.builder.start()
        shared.exporter.start()
        on_start()
        yield

    app = FastAPI(lifespan=lifespan, openapi_url=None)

    @app.get("/scene/{token}")
    def scene(token: str) -> Response:
        content = shared.scenes.get(token)
        return Response(content, 200 if content else 404, {"cache-control": "no-store"}, "application/octet-stream")

    @app.post("/open")
    async def open_file(request: Request) -> Response:
        """Gives the address of the design in a file's bytes, or the reason why there is none."""
        content = b""
        async for piece in request.stream():
            if len(content := content + piece) > MAX_BYTES:
                break  # and the reader refuses it, as any file of that size
        found = await shared.exporter.run(work.opened, Design, content)
        if isinstance(found, work.Remark):
            return PlainTextResponse(found.message, 422)
        return PlainTextResponse(address_of(found))

    def page(request: Request) -> None:
        Page(shared, request.url.query)

    ui.page("/")(page)
    ui.run_with(
        app,
        title="gearforge",
        favicon=_ICON,
        language="en-GB",
        tailwind=False,
        reconnect_timeout=30,
        gzip_middleware_factory=None,
        show_welcome_message=False,
    )
    return app


def serve(port: int, opens_browser: bool, announce: Callable[[str], None]) -> None:
    """`announce` is given the page's address once it answers. Raises DesignError if the port is not free."""
    with _listening(port) as listener:
        port, shared = listener.getsockname()[1], Shared(WarmWorker(), WarmWorker(), {})
        address = f"http://{LOOPBACK}:{port}/"

        def on_start() -> None:
            announce(address)
            if opens_browser:
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()

        class Server(uvicorn.Server):
            async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
                """The workers end first, or a request or a thread would wait for them."""
                shared.builder.stop()
                shared.exporter.stop()
                await super().shutdown(sockets)

        app = Guard(_application(shared, on_start), port)
        config = uvicorn.Config(
            app, log_level="warning", proxy_headers=False, ws="wsproto", timeout_graceful_shutdown=2
        )
        with suppress(KeyboardInterrupt):
            Server(config).run([listener])
