"""Ways to change this market's policy, beside those of the MSH."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from as4cert.ebms.blob import Blob
from as4cert.markets.gaz_system.profile import measurements
from as4cert.markets.gaz_system.reference.policy import Enquiry, GazPolicy, Sent
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations import vary

Change = Callable[[GazPolicy], object]
MEASUREMENTS: tuple[Sent, ...] = ("request", "result", "refusal")
RESULTS: tuple[Sent, ...] = ("result", "refusal")
USER_MESSAGES: tuple[Sent, ...] = (*MEASUREMENTS, "ping", "pong")


def writes(kinds: tuple[Sent, ...], *variations: str | Callable[[Draft], object]) -> Change:
    """Vary everything of these kinds that the product sends."""

    def shape(draft: Draft) -> None:
        for variation in variations:
            vary(draft, variation) if isinstance(variation, str) else variation(draft)

    def change(policy: GazPolicy) -> None:
        for kind in kinds:
            policy.drafts[kind].append(shape)

    return change


def service_skips(*names: str) -> Change:
    return lambda policy: list(map(policy.service.drop, names))


def service_instead(name: str, step: Callable[[Enquiry], object]) -> Change:
    return lambda policy: policy.service.replace(name, step)


def service_before(name: str, step: Callable[[Enquiry], object]) -> Change:
    return lambda policy: policy.service.before(name, step)


def pull_skips(*names: str) -> Change:
    return lambda policy: list(map(policy.pull.drop, names))


def formats(**changes: Any) -> Change:
    """Write data files otherwise than the client's configuration says."""

    def fetch(enquiry: Enquiry) -> None:
        query = enquiry.query
        csv = enquiry.client.account.format_of(query.data_type).model_copy(update=changes)
        enquiry.file = measurements.data_file(query, csv.encoding, csv.separator, csv.header)

    return service_instead("data", fetch)


def file_becomes(rewrite: Callable[[bytes], bytes]) -> Change:
    """Change the data file before its size is stated."""

    def step(enquiry: Enquiry) -> None:
        enquiry.file = replace(enquiry.file, content=rewrite(enquiry.file.content))

    return lambda policy: policy.service.add("rewriting", step)


def first_part_becomes(content: bytes) -> Callable[[Draft], None]:
    def change(draft: Draft) -> None:
        draft.payloads[0] = replace(draft.payloads[0], content=Blob(content))

    return change
