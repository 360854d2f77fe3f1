"""Lets in only this machine's own browser, on the page's own address."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LOOPBACK = "127.0.0.1"
# The page's scripts are inline, and Vue compiles its templates; but nothing may come from elsewhere, or go there.
_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; form-action 'self'; frame-ancestors 'none'"


class Guard:
    """Another site can give its own name this machine's address, so the Host is checked as well as the Origin."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app = app
        endings = [f":{port}", ""] if port == 80 else [f":{port}"]
        self._hosts = {name + ending for name in (LOOPBACK, "localhost") for ending in endings}

    def _is_own(self, headers: Headers) -> bool:
        hosts, origins = headers.getlist("host"), headers.getlist("origin")
        is_local = len(hosts) == 1 and hosts[0].lower() in self._hosts
        # A picture or a script on another site is asked for without an Origin. A link from there may open the page.
        is_embedded = (
            headers.get("sec-fetch-site", "none") not in ("none", "same-origin")
            and headers.get("sec-fetch-dest") != "document"
        )
        return (
            is_local and not is_embedded and all(origin.lower() == f"http://{hosts[0].lower()}" for origin in origins)
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(
                    {"content-security-policy": _POLICY, "x-content-type-options": "nosniff"}
                )
            await send(message)

        if scope["type"] == "lifespan" or self._is_own(Headers(scope=scope)):
            await self._app(scope, receive, with_policy)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close", "code": 1008})
        else:
            await PlainTextResponse("gearforge answers only its own page, at its own address.", 403)(
                scope, receive, send
            )
