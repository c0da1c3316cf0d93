"""HTTP on loopback: the page's own files, and a route for each thing that it asks of the session."""

import socketserver
import threading
import traceback
from functools import cache
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib.resources import files
from typing import Any

import msgspec

from pmviz.errors import PmvizError
from pmviz.explore.loading import Loader
from pmviz.explore.notices import Messages, without_shell_advice
from pmviz.explore.routes import ROUTES
from pmviz.messages import listening
from pmviz.render.output.scene import Json
from pmviz.render.output.scripts import SHARED_PAGE, joined_script

_LOOPBACK = "127.0.0.1"
_OWN_NAMES = (_LOOPBACK, "localhost")
_MOST_BODY_BYTES = 4_000_000
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_COLUMN_ROUTES = ("/columns", "/assign")


class Server(socketserver.ThreadingTCPServer):
    allow_reuse_address = True
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, loader: Loader, port: int = 0) -> None:
        """Port 0 stands for any free port."""
        self.loader, self.session = loader, loader.first_session()
        self.lock = threading.Lock()
        self.page_files = _page_files()
        try:
            super().__init__((_LOOPBACK, port), _Handler)
        except OSError as error:
            hint = "Choose another --port, or leave it out to get a free one."
            raise PmvizError(f"cannot listen on port {port}: {error.strerror}", hint=hint) from None

    def answer(self, route: str, body: bytes) -> Json:
        if route == "/assign":
            self.session = self.loader.assigned(msgspec.json.decode(body, type=dict[str, Any]))
            return {}
        if route == "/columns" or (route == "/open" and self.session is None):
            return {"columns": self.loader.columns()}
        if self.session is None:
            raise PmvizError("the columns have to be assigned first")
        body_type, answer = ROUTES[route]
        return answer(self.session, msgspec.json.decode(body, type=body_type))

    @property
    def address(self) -> str:
        return f"http://{_LOOPBACK}:{self.server_address[1]}/"


@cache
def _page_files() -> dict[str, tuple[str, bytes]]:
    """Reads all of the page's files at the start, so that no path from a request ever reaches the file system."""
    own = files("pmviz.explore").joinpath("page")
    style_sheets = {
        prefix + file.name: ("text/css", file.read_bytes())
        for prefix, folder in (("/", own), ("/shared/", SHARED_PAGE))
        for file in folder.iterdir()
        if file.name.endswith(".css")
    }
    page = "text/html", own.joinpath("index.html").read_bytes()
    script = "text/javascript", joined_script(own, "main.js").encode()
    return style_sheets | {"/": page, "/index.html": page, "/main.js": script}


class _Handler(BaseHTTPRequestHandler):
    server: Server
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self) -> None:
        try:
            super().handle()
        except ConnectionError:
            self.close_connection = True  # the tab was closed or reloaded

    def log_message(self, format: str, *args: Any) -> None:
        """Requests are not worth a line on the terminal."""

    def do_GET(self) -> None:
        file = self.server.page_files.get(self.path.partition("?")[0])
        if self._is_foreign():
            self._refuse(HTTPStatus.FORBIDDEN, "this server answers only its own page")
        elif file is None:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such file")
        else:
            self._send(HTTPStatus.OK, *file)

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if self._is_foreign():
            self._refuse(HTTPStatus.FORBIDDEN, "this server answers only its own page")
        elif self.path not in (*ROUTES, *_COLUMN_ROUTES):
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such route")
        elif self.headers.get_content_type() != "application/json":
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "a request must be JSON")
        elif not (length.isdecimal() and len(length) < 10 and int(length) <= _MOST_BODY_BYTES):
            self._refuse(HTTPStatus.BAD_REQUEST, f"a request must state a length of at most {_MOST_BODY_BYTES:,} bytes")
        else:
            self._answer(self.rfile.read(int(length)))

    def _is_foreign(self) -> bool:
        """Whether the request comes from another site's page. Any port is accepted, so that a tunnel can lead here."""
        host = self.headers.get("Host", "")
        name, _, port = host.partition(":")
        own_host = name.lower() in _OWN_NAMES and (not port or port.isdecimal())
        return not own_host or self.headers.get("Origin") not in (None, f"http://{host}")

    def _answer(self, body: bytes) -> None:
        try:
            with self.server.lock, listening(messages := Messages()):
                answer = {"messages": messages.said} | self.server.answer(self.path, body)
            answer["messages"] = [each | {"text": without_shell_advice(each["text"])} for each in answer["messages"]]
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            return self._refuse(HTTPStatus.BAD_REQUEST, f"bad request: {error}")
        except PmvizError as error:
            answer = {"error": without_shell_advice(str(error))}  # The request itself was sound, so its status is OK.
        except Exception as error:
            traceback.print_exc()
            return self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, f"pmviz failed: {error!r}")
        return self._send(HTTPStatus.OK, "application/json", msgspec.json.encode(answer))

    def _refuse(self, status: HTTPStatus, cause: str) -> None:
        self.close_connection = True  # an unread body must not be taken for the next request
        self._send(status, "application/json", msgspec.json.encode({"error": cause}))

    def _send(self, status: HTTPStatus, media_type: str, content: bytes) -> None:
        self.send_response(status)
        own = {"Content-Type": f"{media_type}; charset=utf-8", "Content-Length": str(len(content))}
        for name, value in (own | _HEADERS | ({"Connection": "close"} if self.close_connection else {})).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)
