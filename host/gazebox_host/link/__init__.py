"""The host's side of the serial link (docs/developer/protocols.md)."""

from .transport.connection import Connection, connect

__all__ = ["Connection", "connect"]
