"""A stand-in on loopback for the service that carries alerts to a phone."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

RINGING, ALARMING = ("Call", "Urgent call"), ("Alarm", "Alarm silenced")


class Phone:
    """`call` and `alarm` are the newest title and body on each topic. `down` is None or one of `OUTAGES`."""

    OUTAGES = ("refusing", "hanging up")

    def __init__(self):
        self.down, self.received = None, 0
        self.forget()
        phone = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                down, body = phone.down, self.rfile.read(int(self.headers["Content-Length"]))
                if not down:
                    phone._receive(json.loads(body))
                if down != "hanging up":
                    self.send_response(503 if down else 200)
                    self.end_headers()

            def log_message(self, *_):
                pass

        self._server = HTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *_: None  # a killed daemon leaves its request half sent
        self.settings = f'alerts = {{urls = ["json://127.0.0.1:{self._server.server_port}"]}}'
        threading.Thread(target=self._server.serve_forever, args=(0.1,), daemon=True).start()

    def forget(self):
        self.call = self.alarm = ("", "")

    def rings(self, texts=()):
        title, body = self.call
        return title in RINGING and all(text in body for text in texts)

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def _receive(self, message):
        title = message["title"].partition(": ")[2]
        self.received += 1
        if title.startswith(RINGING):
            self.call = title, message["message"]
        elif title.startswith("Alarm"):
            self.alarm = title, message["message"]
