"""A request that is not followed gets a status and `{"error": "the cause, and what to do"}`."""

import json
from http import HTTPStatus

from starlette.responses import Response


class Refusal(Exception):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status


def json_response(content: object, status: int = HTTPStatus.OK) -> Response:
    """Answer in ASCII, so that even text that is not valid Unicode can be quoted back."""
    return Response(json.dumps(content), status, media_type="application/json")


def refuse(status: int, message: str) -> Response:
    response = json_response({"error": message}, status)
    if status == HTTPStatus.TOO_MANY_REQUESTS:
        response.headers["Retry-After"] = "1"
    return response
