"""The further certificates of a CSIRE lab, and its [csire] table."""

from pathlib import Path

from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.target.settings import PMode, assumed_pmodes
from as4cert.pki.authority import Authority, Order
from as4cert.pki.faults import GOOD, issue_that
from as4cert.pki.recipe import PURPOSES, Purpose
from as4cert.pki.storage import load_key, save_credential
from as4cert.profiles.eic import eic
from as4cert.target.lab import LabPlan
from as4cert.wss.credential import chain_pem

OTHER_ID = eic("19XAS4CERT-0003")
_REGISTERED = {
    "good": GOOD,
    "revoked": "is revoked",
    "unknown_status": "comes from a CA whose CRL ran out five days ago",
    "expired": "has expired",
    "not_yet_valid": "is not yet valid",
    "foreign_ca": "comes from a foreign CA",
    "wrong_key_usage": "has the wrong key usage",
}
_REGISTERED_USES: tuple[Purpose, ...] = ("tls", "sign")

_COMMON = """\
[csire]
# Whichever side plays the hub is known by hub_id. Each party_id above is that side's code as a
# participant.
hub_id = "{hub_id}"
# The operator announces the roles, and annex 2 with the P-Modes is not public. These values are
# assumptions: set up the product with them, or replace them with the real ones.
hub_role = "{hub_role}"
role = "{role}"
user = "AS4USER"  # goes into the address as ?organisationuser=
pmodes = [
{pmodes}
]
# schemas = "tskb"  # a folder with the TSKB schemas, to validate business documents
# documents = ["2.1.1.1.xml"]  # your own, to send in place of the stand-ins
# The changes that chapter 10 announces:
# pull = true
# empty_queue_status = 200
# The tester's party as another environment knows it. The product must refuse it.
other_environment = {{ certificate = "certs/other/environment.pem", key = "certs/other/environment.key" }}
# trust_list = ["trusted-list.pem"]  # CAs on the EU trusted list or with a WebTrust seal
"""  # noqa: E501

_PARTICIPANT = """\
client_certificate = "certs/product/tls.pem"  # the one that is registered for the participant
customer_id = "{other_id}"  # remove it unless the product also sends for others
poll_window = 300  # seconds within which the participant is sure to poll
resume_window = 300  # and within which it resumes sending, once the hub is back
# metering_points = 25000
# channel = "internet"  # or "wan"
# in_pilot = true
# event_log = {{ path = "logs/as4-*.csv", format = "csv", columns = {{ status = "HTTP status" }} }}
"""

_HUB = """\
# Register these at the hub for the tester's user, beside its own certificates.
{registered}

# Further users of the hub: another organisation, and two of the tester's with one right each.
[[csire.organisations]]
id = "{other_id}"
user = "OTHERUSER"
role = "OSD"
grid_operator = true
{other_keys}

[[csire.organisations]]
id = "{tester_id}"
user = "READER"
operations = ["PeekMessage"]

[[csire.organisations]]
id = "{tester_id}"
user = "WRITER"
operations = ["SendMessage"]
"""

_ENVIRONMENTS = """
# One table for each environment of the product: production, certification and pilot.
# [[csire.environments]]
# kind = "production"
# endpoints = ["https://as4.example.com"]
# certificates = ["production/tls.pem", "production/sign.pem"]
# tls_server = ["production/server.pem"]
# components = { gateway = "4.2" }
"""


def extend_lab(folder: Path, plan: LabPlan, authority: Authority) -> str:
    certs, tester_id = folder / "certs", plan.profile.tester_id
    elsewhere = Order("tls", "tester", tester_id, "https://production.example.com/as4")
    key = authority.recipe.lab_key(authority.recipe.leaf.key, "elsewhere")
    save_credential(certs / "other" / "environment", authority.issue(elsewhere, key))
    text = _COMMON.format(
        hub_id=operations.HUB_ID,
        hub_role=operations.HUB_ROLE,
        role=operations.PARTICIPANT_ROLE,
        pmodes="\n".join(map(_pmode_line, assumed_pmodes())),
    )
    if "participant" in plan.roles:
        text += _PARTICIPANT.format(other_id=OTHER_ID)
    if "hub" in plan.roles:
        text += _HUB.format(
            registered="\n".join(
                _register(certs, authority, use, tester_id) for use in _REGISTERED_USES
            ),
            other_keys="\n".join(_other_key(certs, authority, use) for use in PURPOSES),
            other_id=OTHER_ID,
            tester_id=tester_id,
        )
    return text + _ENVIRONMENTS


def _pmode_line(pmode: PMode) -> str:
    flags = "".join(f", {key} = true" for key, value in pmode if value is True)
    return f'  {{ agreement = "{pmode.agreement}", operation = "{pmode.operation}"{flags} }},'


def _register(certs: Path, authority: Authority, purpose: Purpose, party_id: str) -> str:
    """A hub refuses any certificate that is not registered, so bad ones must be, to tell."""
    key = load_key(certs / "tester" / f"{purpose}.key")
    order = Order(purpose, "tester", party_id, "https://localhost/as4")
    for name, fault in _REGISTERED.items():
        chain = issue_that(authority, order, fault, key).chain
        (certs / "tester" / f"{purpose}-{name}.pem").write_bytes(chain_pem(chain))
    line = 'registered_{0}.{1} = "certs/tester/{0}-{1}.pem"'
    return "\n".join(line.format(purpose, name) for name in _REGISTERED)


def _other_key(certs: Path, authority: Authority, purpose: Purpose) -> str:
    order = Order(purpose, "other", OTHER_ID, "https://localhost/as4")
    key = authority.recipe.lab_key(authority.recipe.leaf.key, "other")
    save_credential(certs / "other" / purpose, authority.issue(order, key))
    stem = f"certs/other/{purpose}"
    return f'{purpose} = {{ certificate = "{stem}.pem", key = "{stem}.key" }}'
