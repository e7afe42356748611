"""The routes for programs. docs/interfaces.md describes them."""

from flask import Flask, Response, jsonify, request
from werkzeug.exceptions import HTTPException, MethodNotAllowed, ServiceUnavailable

from engine import InputError, Scenario, compare
from webapp.cache import Results
from webapp.formats import documents
from webapp.release import VERSION
from webapp.settings import Settings
from webapp.web.exchange import body, http_refusal, refused
from webapp.workload import Busy, OutOfTime, Workload


def _compared(scenario: Scenario) -> str:
    return compare(scenario).model_dump_json()


def add_routes(server: Flask, results: Results, workload: Workload, settings: Settings) -> None:
    """Add the comparison and the health check to `server`."""

    def comparison() -> Response:
        if request.method != "POST":
            raise MethodNotAllowed(["POST"], "send the scenario with POST")
        document = body(documents.MOST_BYTES)
        try:
            with workload.job(settings.budget_s):
                scenario = Scenario.checked(documents.parse(document))
                return Response(results.of(_compared, scenario), mimetype="application/json")
        except Busy:
            raise ServiceUnavailable("the server is busy with other large scenarios", retry_after=2) from None
        except OutOfTime as error:
            return refused(422, [("", error.problem.cause)])
        except InputError as error:
            return refused(422, ((problem.field, problem.cause) for problem in error.problems))

    def health() -> Response:
        response = jsonify(status="ok", version=VERSION)
        response.cache_control.no_store = True
        return response

    # Without GET here, Dash's route for every other path would take it.
    server.add_url_rule(f"{settings.root}api/v1/compare", view_func=comparison, methods=["GET", "POST"])
    for root in {"/", settings.root}:
        server.add_url_rule(f"{root}healthz", view_func=health)
    server.register_error_handler(HTTPException, http_refusal)
