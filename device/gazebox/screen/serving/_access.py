"""Who may have the page: the Host, Origin and token checks, and the headers of every answer.

Whoever has it can switch appliances, silence alarms and read what the patient wrote. Host and Origin keep out
the other sites that a browser has open, and the token keeps out other people. The page is plain HTTP, so
nothing here stops someone who can read the network.
"""

import hmac
import ipaddress
import re
import socket

from aiohttp import web
from aiohttp.typedefs import Handler

from ..settings import ScreenSettings

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Server": "gazebox",
}

_HOST = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9.-]+))(?::[0-9]{1,5})?")
_OPEN_PATHS = ("/base.css", "/icon.svg")  # what the form that asks for the token is drawn with
_COOKIE_S = 400 * 24 * 3600  # the longest that browsers allow; each visit renews it


class Access:
    def __init__(self, settings: ScreenSettings, token_form: bytes) -> None:
        self._token, self._token_form = settings.token, token_form
        self._local = settings.address.is_loopback
        self._names = {"localhost", *settings.names}
        if not self._local:
            own = socket.gethostname().lower()
            self._names |= {own, f"{own}.local"}
        # Cookies ignore ports, so each token has its own: two boxes may be tunnelled to one computer.
        self._cookie = "gazebox-" + self._digest("name")[:8]
        self._pass = self._digest("pass")

    @web.middleware
    async def check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        host, origin = request.headers.get("Host", "").lower(), request.headers.get("Origin")
        if not self._is_ours(host):
            raise web.HTTPForbidden(text="This box does not go by that name; add it to screen.names.")
        if (origin or "Upgrade" in request.headers) and origin not in (f"http://{host}", f"https://{host}"):
            raise web.HTTPForbidden(text="Only the box's own page may connect.")
        if not self._token or request.path in _OPEN_PATHS:
            return await handler(request)
        if _same(request.query.get("token", "").strip(), self._token):
            return self._with_pass(web.Response(status=303, headers={"Location": "/"}))
        if not _same(request.cookies.get(self._cookie, ""), self._pass):
            return web.Response(status=401, body=self._token_form, content_type="text/html", charset="utf-8")
        response = await handler(request)
        return self._with_pass(response) if request.path == "/" else response

    def _is_ours(self, host: str) -> bool:
        """A stranger's site can point its own name at this box, but it cannot borrow an address."""
        found = _HOST.fullmatch(host)
        if not found:
            return False
        name = found["v6"] or found["name"]
        try:
            return ipaddress.ip_address(name).is_loopback or not self._local
        except ValueError:
            return name in self._names

    def _with_pass(self, response: web.StreamResponse) -> web.StreamResponse:
        response.set_cookie(self._cookie, self._pass, max_age=_COOKIE_S, httponly=True, samesite="Lax")
        return response

    def _digest(self, purpose: str) -> str:
        return hmac.new(self._token.encode(), purpose.encode(), "sha256").hexdigest()


def _same(given: str, secret: str) -> bool:
    return given.isascii() and hmac.compare_digest(given, secret)
