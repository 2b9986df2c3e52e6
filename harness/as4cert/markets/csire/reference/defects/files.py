"""Environments and event logs that are wrong."""

from typing import Any

from as4cert.markets.csire.reference.defects.changes import in_both_roles, participant
from as4cert.reference.changes import setting
from as4cert.reference.defect import Change, defect

_SEPARATION = "TSSI-8.4-b IRIESP-8-b"


def _pilot(**changes: Any) -> Change:
    return lambda policy: vars(policy.deployment.environments["pilot"]).update(changes)


def _one_server_certificate(policy: Any) -> None:
    for environment in policy.deployment.environments.values():
        environment.server_certificate = "as4.example.com"


DEFECTS = [
    in_both_roles(
        "private-ca",
        "Has production certificates from a CA of its own",
        "TSSI-6.4-a",
        setting("deployment", has_listed_ca=False),
    ),
    defect(
        "shared-certificate",
        "Uses the production certificate in the pilot",
        _pilot(certificate="production", key="production"),
        participant=f"TSSI-6.4-b {_SEPARATION}",
        hub="TSSI-6.4-b",
    ),
    defect(
        "shared-server-certificate",
        "Uses a server certificate for one host in all environments",
        _one_server_certificate,
        participant=f"TSSI-6.4-b {_SEPARATION}",
        hub="TSSI-6.4-b",
    ),
    defect(
        "shared-key",
        "Has the production key certified anew for the pilot",
        _pilot(key="production"),
        participant=_SEPARATION,
    ),
    defect(
        "shared-host",
        "Runs the pilot on the production host",
        _pilot(host="production.example.com"),
        participant=_SEPARATION,
    ),
    defect(
        "no-pilot",
        "Has no pilot environment",
        lambda policy: policy.deployment.environments.pop("pilot"),
        participant="TSSI-8.4-a IRIESP-8-a",
    ),
    defect(
        "older-pilot",
        "Runs another version in the pilot",
        _pilot(components={"gateway": "0.9"}),
        participant="TSSI-8.4-c IRIESP-8-c",
    ),
    defect(
        "large-party-on-internet",
        "Serves 100,000 metering points over the Internet",
        setting("deployment", metering_points=100_000),
        participant="IRIESP-5.1-a",
    ),
    defect(
        "no-event-log",
        "Logs nothing",
        participant(logged=lambda event, content: None),
        participant="TSSI-8.5-a IRIESP-6.3-a",
    ),
    defect(
        "logs-content",
        "Writes payloads to its event log",
        participant(
            logged=lambda event, content: event | {"body": content[:9000].decode("latin-1")}
        ),
        participant="TSSI-8.5-a",
    ),
    defect(
        "logs-no-user",
        "Leaves the system user out of its event log",
        participant(logged=lambda event, content: event | {"user": None}),
        participant="TSSI-8.5-c",
    ),
]
