"""Version 1 of the driver protocol, whatever carries it."""

import base64
import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeVar

from pydantic import Base64Bytes, BaseModel, ConfigDict, ValidationError, field_validator

from as4cert.ebms.payload import Payload
from as4cert.tester.evidence import Evidence, json_evidence
from as4cert.tester.outcomes import DriverError, NotTested
from as4cert.tester.waiting import Waits

PROTOCOL = 1
MAX_ANSWER = 256 << 20
Json = dict[str, Any]
T = TypeVar("T")


class Unsupported(NotTested):
    pass


class Rejected(Exception):
    """The product declined to do what it was asked."""


@dataclass(frozen=True)
class Partner:
    id: str
    type: str | None
    url: str
    encryption_certificate: str | None


class _Shape(BaseModel):
    model_config = ConfigDict(defer_build=True, coerce_numbers_to_str=True)


class DeliveredPayload(_Shape):
    content: Base64Bytes
    file_name: str | None = None


class Delivery(_Shape):
    payloads: list[DeliveredPayload]
    properties: dict[str, str] | None = None


class Report(_Shape):
    kind: Literal["receipt", "error"]
    error_code: str | None = None
    detail: str | None = None

    def __str__(self) -> str:
        return (
            "success"
            if self.kind == "receipt"
            else f"the error {self.error_code or 'with no code'}"
        )


class Route(_Shape):
    partner_id: str
    address: str


class DriverAnswer(_Shape):
    model_config = ConfigDict(extra="allow")

    status: Literal["ok", "unsupported", "rejected"]
    reason: str | None = None
    message_id: str | None = None
    used: list[str] | None = None
    """The keys of an order that reached the product, such as partner.url."""
    deliveries: list[Delivery] | None = None
    reports: list[Report] | None = None
    routes: list[Route] | None = None

    @field_validator("used", mode="before")
    @classmethod
    def _names_only(cls, value: object) -> object:
        """A driver may have had a key of this name for something of its own."""
        return value if isinstance(value, list) and all(isinstance(v, str) for v in value) else None


class Driver(ABC):
    """Subclasses carry one request to the product's side, and bring back the answer."""

    description: str
    asks_a_person = False

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.waits = Waits()
        self.last_call: Evidence | None = None
        self._hung: dict[str, DriverError] = {}

    @abstractmethod
    def carry(self, request: Json) -> bytes: ...

    def ping(self) -> None:
        self.call("ping")

    def delivered(self, message_id: str, marker: str) -> list[Delivery]:
        answer = self.call("delivered", message_id=message_id, marker=marker)
        return self._needed(answer.deliveries, "deliveries")

    def reported(self, message_id: str) -> list[Report]:
        return self._needed(self.call("reported", message_id=message_id).reports, "reports")

    def reports_failure(self, message_id: str | None) -> bool | None:
        """None if that cannot be told. A person is not troubled with it."""
        if message_id and not self.asks_a_person:
            with suppress(Unsupported):
                return any(report.kind == "error" for report in self.reported(message_id))
        return None

    def routes(self) -> list[Route]:
        return self._needed(self.call("routes").routes, "routes")

    def pull(self, partner: Partner) -> None:
        self.call("pull", partner=asdict(partner))

    def restart(self) -> None:
        self.call("restart")

    def resume(self) -> None:
        self.call("resume")

    def introduce(self, partner: Partner) -> None:
        self.call("introduce", partner=asdict(partner))

    def submit(
        self, partner: Partner, service: str, action: str, payloads: list[Json], **terms: Any
    ) -> DriverAnswer:
        """`terms` are the binding, the properties, and keys that only one market knows."""
        return self.call(
            "submit_for" if "customer" in terms else "submit",
            partner=asdict(partner),
            service=service,
            action=action,
            **{"binding": "push", "properties": {}, "payloads": payloads} | terms,
        )

    def poll(self, ask: Callable[[], T], done: Callable[[T], object], seconds: float) -> T:
        """Ask until the answer will do or the time is up. A person is asked once."""
        return self.waits.poll(ask, done, 0 if self.asks_a_person else seconds)

    def hung(self, operation: str, output: str = "") -> DriverError:
        """An operation that has hung once is not waited for again."""
        problem = f"gave no answer to {operation} within {self.deadline:g} s. {output}"
        return self._hung.setdefault(operation, self.fault(problem))

    def fault(self, problem: str) -> DriverError:
        return DriverError(f"The driver ({self.description}) {problem.strip()}")

    def call(self, operation: str, **fields: Any) -> DriverAnswer:
        """Keys of the answer that only one market knows are in its `model_extra`."""
        if operation in self._hung:
            raise DriverError(str(self._hung[operation]))
        request = {"protocol": PROTOCOL, "operation": operation, **fields}
        output = self.carry(request)
        try:
            answer = DriverAnswer.model_validate(data := json.loads(output))
        except (ValueError, RecursionError) as error:
            why = _first_problem(error) if isinstance(error, ValidationError) else "it is not JSON"
            raise self.fault(
                f"gave no valid answer to {operation}: {why}. {shown(output)}"
            ) from error
        self.last_call = json_evidence(f"driver: {operation}", _brief([request, data]))
        reason = (answer.reason or "no reason was given")[:300]
        if answer.status == "unsupported":
            raise Unsupported(
                f"The driver does not support {operation}: {reason}",
                "Give the target a driver that does; see docs/drivers.md.",
            )
        if answer.status == "rejected":
            if operation not in ("submit", "submit_for", "pull", "introduce"):
                raise self.fault(f"answered {operation} with rejected, which only an order can be")
            raise Rejected(reason)
        return answer

    def _needed(self, value: T | None, key: str) -> T:
        if value is None:
            raise self.fault(f'answered ok without the key "{key}"')
        return value


class NoDriver(Driver):
    description = "none"

    def carry(self, request: Json) -> bytes:
        raise Unsupported(
            "The target has no driver, so the product cannot be made to act or asked what it did",
            "Add a [driver] to the target; see docs/drivers.md.",
        )


def answer_with(status: str = "ok", **fields: Any) -> bytes:
    return json.dumps({"status": status, **fields}).encode()


def shown(output: bytes, name: str = "Output") -> str:
    text = output.decode("utf-8", "replace").strip()
    return f"{name}: {text if len(text) <= 600 else text[:300] + ' ... ' + text[-300:]!r}."


def payload_json(payload: Payload) -> Json:
    optional = {"file_name": payload.file_name, "charset": "utf-8" if payload.is_xml else None}
    return {
        "content": base64.b64encode(payload.content.read()).decode(),
        "mime_type": payload.mime_type,
        "properties": payload.properties,
    } | {key: value for key, value in optional.items() if value}


def _first_problem(error: ValidationError) -> str:
    first = error.errors()[0]
    place = ".".join(map(str, first["loc"]))
    return f"{place}: {first['msg']}" if place else "it must be a JSON object with a status"


def _brief(value: Any, depth: int = 0) -> Any:
    if isinstance(value, dict) and depth < 10:
        return {key: _brief(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list) and depth < 10:
        return [_brief(item, depth + 1) for item in value[:20]]
    if isinstance(value, dict | list):
        return "..."
    return f"{value[:300]}... ({len(value)} characters)" if len(str(value)) > 400 else value
