"""Serves the review page to the one browser that knows its address."""

import json
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from socketserver import TCPServer, ThreadingMixIn
from typing import Any
from urllib.parse import quote
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

from bottle import Bottle, HTTPResponse, request

from tabx import json_files
from tabx.conversion.unforeseen import explained
from tabx.errors import TabxError, UsageError
from tabx.export import html
from tabx.json_files import Node
from tabx.review.api import Api
from tabx.review.editing.reshaping import EditError
from tabx.review.views.assets import static_files
from tabx.review.worker import Worker

HOST = "127.0.0.1"
TOKEN_BYTES = 24
MAX_REQUEST_BYTES = 1_000_000
PATIENCE_S = 60
STOP_WITHIN_S = 0.05
TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class _Server(ThreadingMixIn, WSGIServer):
    daemon_threads = True

    def server_bind(self) -> None:
        """Without the usual look-up of the host's name, which can take seconds offline."""
        TCPServer.server_bind(self)
        self.server_name, self.server_port = HOST, self.server_address[1]
        self.setup_environ()

    def handle_error(self, *_: object) -> None:
        """A browser that goes away in mid-answer is no news."""


class _Handler(WSGIRequestHandler):
    timeout = PATIENCE_S

    def log_message(self, *_: object) -> None:
        """A log would hold the token."""


@contextmanager
def serving(api: Api, worker: Worker, port: int) -> Iterator[str]:
    """Gives the page's whole address. Port 0 is any free one."""
    try:
        server = _Server((HOST, port), _Handler)
    except OSError as error:
        raise UsageError(
            "--port", f"{port} cannot be used ({error.strerror})", "Give another, or leave it out"
        ) from None
    with server:
        host, token = f"{HOST}:{server.server_port}", secrets.token_urlsafe(TOKEN_BYTES)
        server.set_app(_guarded(_routes(api, worker), host, token))
        threading.Thread(target=server.serve_forever, args=[STOP_WITHIN_S], daemon=True).start()
        try:
            yield f"http://{host}/{token}/"
        finally:
            server.shutdown()


def _guarded(app: Bottle, host: str, token: str) -> Callable[..., Any]:
    """Before any route: another site can make a browser send requests here, but cannot know the token."""

    def answer(environ: dict[str, Any], start: Callable[..., Any]) -> Any:
        given, slash, rest = environ.get("PATH_INFO", "")[1:].partition("/")
        is_own = environ.get("HTTP_HOST") == host and environ.get("HTTP_ORIGIN", f"http://{host}") == f"http://{host}"
        if not (is_own and slash and secrets.compare_digest(given.encode(), token.encode())):
            start("403 Forbidden", [("Content-Type", "text/plain"), *HEADERS.items()])
            return [b"Open the whole address that tabx review has printed.\n"]
        return app(environ | {"PATH_INFO": f"/{rest}"}, start)

    return answer


def _routes(api: Api, worker: Worker) -> Bottle:
    app = Bottle()
    own = static_files() | {"tables.css": html.STYLE.encode()}

    def static(name: str = "review.html") -> HTTPResponse:
        if name not in own:
            return _reply(b"There is no such file.\n", "text/plain", 404)
        return _reply(own[name], f"{TYPES.get(name.rpartition('.')[2], 'text/plain')}; charset=utf-8")

    def route(path: str, method: str, job: Callable[..., Any], reply: Callable[[Any], HTTPResponse] = _json) -> None:
        def handle(**arguments: Any) -> HTTPResponse:
            try:
                arguments |= {"asked": _body()} if method == "POST" else {}
                return reply(worker.ask(lambda: _explaining(job, arguments)))
            except (EditError, TabxError) as error:
                return _json({"error": str(error)}, 422)

        app.route(path, method, handle)

    route("/api/files", "GET", api.files)
    route("/api/<file:int>/start", "GET", api.start)
    route("/api/<file:int>/start/<page:int>", "GET", api.start)
    route("/api/<file:int>/start", "POST", api.open_again)
    route("/api/<file:int>/tables", "GET", api.tables)
    route("/api/<file:int>/preview", "POST", api.preview)
    route("/api/<file:int>/page", "GET", api.view)
    route("/api/<file:int>/page/<page:int>", "GET", api.view)
    route("/api/<file:int>/progress", "GET", api.progress)
    route("/api/<file:int>/change", "POST", api.change)
    route("/api/<file:int>/picture/<page:int>", "GET", api.picture, _picture)
    route("/api/<file:int>/download/<kind>", "GET", api.download, _attachment)
    route("/api/<file:int>/template", "GET", api.template_choices)
    route("/api/<file:int>/template", "POST", api.save_template)
    app.route(["/", "/<name:re:(?!api/).+>"], "GET", static)
    app.default_error_handler = lambda error: f"{error.status_line}\n"
    return app


def _explaining(job: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    with explained("The review"):
        try:
            return job(**arguments)
        except EditError as error:
            refusal = error
    raise refusal


def _body() -> Node:
    if not 0 < request.content_length <= MAX_REQUEST_BYTES:
        raise EditError("The request is empty or too large.")
    return json_files.parse(request.body.read(), "The request")


def _reply(content: bytes, type: str, status: int = 200, **more: str) -> HTTPResponse:
    return HTTPResponse(content, status, HEADERS | {"Content-Type": type} | more)


def _json(content: object, status: int = 200) -> HTTPResponse:
    return _reply(json.dumps(content, separators=(",", ":")).encode(), "application/json", status)


def _picture(png: bytes) -> HTTPResponse:
    return HTTPResponse(png, 200, HEADERS | {"Content-Type": "image/png", "Cache-Control": "private, max-age=3600"})


def _attachment(file: tuple[str, bytes]) -> HTTPResponse:
    name, content = file
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='', errors='replace')}"
    return HTTPResponse(
        content, 200, HEADERS | {"Content-Type": "application/octet-stream", "Content-Disposition": disposition}
    )
