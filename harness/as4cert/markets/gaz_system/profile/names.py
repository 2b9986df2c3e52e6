"""The identifiers of the MeasurementAPI and of its test service."""

from typing import Literal

from as4cert.ebms.header import TEST_ACTION, TEST_SERVICE

BASE = "http://gaz-system.pl/"
MEASUREMENTS, TESTS = "MeasurementAPI", "TestService"
SERVICE, ACTION = "GsMeasurementAPI.services:getDataForPartner", "invoke"
PUSH_BACK = "pushBack"
REQUEST, RESULT, REFUSAL = "measurement request", "result", "refusal"
PING, PONG = "test message", "pong"
"""The kinds of user message. A refusal is a result with an ERR code."""
SAMPLE_CLIENT = "klient1"
DATA_TYPES = ("ARCH_COR", "ARCH_SRC", "ALRM_COR", "ALRM_SRC", "AKDG_COR_HOUR", "AKDG_COR_ORP")

# 5.3 prints the OASIS URIs without their hyphen.
TEST_URIS = {
    spelling: (
        TEST_SERVICE.replace("ebxml-msg", spelling),
        TEST_ACTION.replace("ebxml-msg", spelling),
    )
    for spelling in ("ebxml-msg", "ebxmlmsg")
}


def api_of(service: str) -> str:
    return TESTS if any(service == uris[0] for uris in TEST_URIS.values()) else MEASUREMENTS


def role(api: str, end: Literal["from", "to"]) -> str:
    return f"{BASE}{api}/role/{end}"


def agreement(api: str, client: str, pattern: str) -> str:
    return f"{BASE}{api}/tpa/{client}/{pattern}"


def channel(client: str, api: str = MEASUREMENTS) -> str:
    return f"{BASE}{api}/mpc/{client}"


def names_sets(data_type: str) -> bool:
    """Aggregates belong to sets of devices; archives and alarms to devices."""
    return data_type.startswith("AKDG")
