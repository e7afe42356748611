"""What every route shares: a bounded request body in, and refusals as JSON out."""

from collections.abc import Iterable

from flask import Response, jsonify, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge, UnsupportedMediaType


def body(most_bytes: int) -> bytes:
    """The request's body; an HTTP error if it is compressed, or longer than `most_bytes`."""
    if request.headers.get("Content-Encoding", "identity").lower() != "identity":
        raise UnsupportedMediaType("a compressed body is not accepted; send it without Content-Encoding")
    # Werkzeug silently cuts a chunked body off at its limit, so one byte more has to be let in.
    request.max_content_length = most_bytes + 1
    if (request.content_length or 0) > most_bytes or len(request.get_data()) > most_bytes:
        raise RequestEntityTooLarge(f"the body is larger than {most_bytes // 10**6} MB")
    return request.get_data()


def refused(status: int, errors: Iterable[tuple[str, str]]) -> Response:
    """Each error is a field, empty for the request as a whole, and a cause."""
    response = jsonify(errors=[{"field": field, "cause": cause} for field, cause in errors])
    response.status_code = status
    return response


def http_refusal(error: HTTPException) -> Response:
    """`error` in the form of `refused`, with its status and headers."""
    response = refused(error.code or 400, [("", error.description or error.name)])
    response.headers.extend(header for header in error.get_headers() if header[0] != "Content-Type")
    return response
