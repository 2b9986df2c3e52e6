"""A reference while it runs, and the frame of its side of the driver protocol."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, Self

from as4cert.errors import As4certError

Json = dict[str, Any]


class RunningProduct(ABC):
    deliveries: Callable[[str, list[Json]], list[Json]] | None = None
    """That of the policy."""

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            self.start(stack)
            self._resources = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    @abstractmethod
    def start(self, stack: ExitStack) -> None:
        """Whatever must be stopped or closed goes on the stack."""

    def obey(self, operation: str, request: Json) -> Json | None:
        """None for an unknown operation. Raises As4certError to reject the call."""
        return None

    def drive(self, request: Json) -> Json:
        operation = request["operation"]
        try:
            answer = {} if operation == "ping" else self.obey(operation, request)
        except As4certError as error:
            return {"status": "rejected", "reason": str(error)}
        if answer is None:
            return {"status": "unsupported", "reason": "the reference has no such operation"}
        if self.deliveries and "deliveries" in answer:
            answer["deliveries"] = self.deliveries(request["message_id"], answer["deliveries"])
        return {"status": "ok"} | answer
