"""A service that takes each call as a POST."""

import io
from dataclasses import replace

from pydantic_core import to_json  # several times as fast as json on a large payload

from as4cert.pki.validation import build_path, check_dates
from as4cert.tester.drivers.protocol import MAX_ANSWER, Driver, Json, shown
from as4cert.transport.client import send
from as4cert.transport.errors import NoAnswer, TransportError, Unreachable
from as4cert.transport.http import Limits
from as4cert.transport.tls import BROAD
from as4cert.wss.credential import Chain


class HttpDriver(Driver):
    def __init__(self, url: str, token: str | None, anchors: Chain, deadline: float) -> None:
        super().__init__(deadline)
        self.description = url
        self._tls = replace(BROAD, verify=lambda chain: check_dates(build_path(chain, anchors)))
        self._headers = [("Content-Type", "application/json")]
        self._headers += [("Authorization", f"Bearer {token}")] if token else []

    def carry(self, request: Json) -> bytes:
        operation = request["operation"]
        try:
            response = send(
                self.description,
                headers=self._headers,
                body=io.BytesIO(to_json(request)),
                tls=self._tls,
                limits=Limits(max_body=MAX_ANSWER, deadline=self.deadline),
            ).response
        except NoAnswer as error:
            raise self.hung(operation) from error
        except Unreachable as error:
            remedy = "Start it, or mend url under [driver]."
            raise self.fault(f"failed on {operation}. {error} {remedy}") from error
        except TransportError as error:
            raise self.fault(f"failed on {operation}. {error}") from error
        output = response.body.read()
        if not 200 <= response.status < 300:
            raise self.fault(f"answered {operation} with HTTP {response.status}. {shown(output)}")
        return output
