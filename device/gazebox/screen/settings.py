"""The `[screen]` table."""

import ipaddress
import re

from ..core.common.compat import Json
from ..core.common.options import Options
from ..core.errors import SettingsError

SCREEN_TABLES = ("screen",)

_TOKEN = re.compile(r"[A-Za-z0-9_-]{16,200}")
_NAME = re.compile(r"([A-Za-z0-9-]{1,63}\.){0,8}[A-Za-z0-9-]{1,63}")
_MOST_NAMES = 8
_MAKE_TOKEN = "make one with: python3 -c 'import secrets; print(secrets.token_urlsafe())'"


class ScreenSettings:
    """`table` is the whole settings file. Port 0 leaves the page off, unless `--http` is given."""

    def __init__(self, table: Json) -> None:
        options = Options(table.get("screen", {}), "screen")
        #: The bedside page's port, or 0 for no page.
        self.port = options.integer("port", 0, 0, 65535)
        try:
            #: The address to listen on. `0.0.0.0` lets other machines in.
            self.address = ipaddress.ip_address(options.text("address", "127.0.0.1"))
        except ValueError:
            raise options.refuse("address", "an IP address of this box, or 0.0.0.0 for all of them") from None
        #: Further host names by which the page is opened, such as a proxy's.
        self.names = _names(options)
        #: How many pages may be open.
        self.max_clients = options.integer("max_clients", 8, 1, 32)
        #: A secret of 16 to 200 letters, digits, `-` or `_`. It is required if other machines can reach the
        #: page.
        token = options.raw("token", "")
        options.finish()
        if token != "" and not (isinstance(token, str) and _TOKEN.fullmatch(token)):
            # Not `refuse`, which would print it.
            raise SettingsError(
                f"setting screen.token must be 16 to 200 letters, digits, - or _; {_MAKE_TOKEN}"
            )
        self.token: str = token
        if not token and (self.names or not self.address.is_loopback):
            raise SettingsError(
                f"other machines could reach the page, so it needs screen.token; {_MAKE_TOKEN}"
            )


def _names(options: Options) -> list[str]:
    names = options.raw("names", [])
    if (
        not isinstance(names, list)
        or len(names) > _MOST_NAMES
        or not all(isinstance(name, str) and _NAME.fullmatch(name) for name in names)
    ):
        raise options.refuse("names", f"a list of up to {_MOST_NAMES} host names, with no http:// or port")
    return [name.lower() for name in names]
