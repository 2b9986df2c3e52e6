"""A product whose headers, exchange patterns, security or checks of a request are wrong."""

from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.codes import Code
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.conforming import pattern_of
from as4cert.markets.gaz_system.reference.policy import (
    MEASUREMENTS,
    RESULTS,
    USER_MESSAGES,
    in_both_roles,
)
from as4cert.markets.gaz_system.reference.service import MeasurementRequest
from as4cert.profiles.draft import Draft
from as4cert.profiles.variations.edits import for_each
from as4cert.reference.changes import before, instead, makes, objection, setting, skips
from as4cert.reference.defect import Change, defect, issued
from as4cert.reference.msh.checks import signer_trusted
from as4cert.reference.msh.subjects import Inbound
from as4cert.transport.soap import NOTHING, response_with


def _signer_unless_push_pull(inbound: Inbound) -> None:
    if pattern_of(inbound) != "pushPull":
        signer_trusted(inbound)


def _cannot_take(*patterns: str) -> Change:
    unexpected = objection(lambda i: pattern_of(i) in patterns, Code.PROCESSING_MODE_MISMATCH)
    return before("decompression", unexpected, of="answer")


def _without_transforms(draft: Draft) -> None:
    for_each(draft, "secured", "xenc:Transforms", xml.remove)


def _drop_forbidden(request: MeasurementRequest) -> None:
    query = request.query
    permitted = request.client.account.rights.ids_for(query.data_type)
    request.query = replace(query, ids=tuple(i for i in query.ids if i in permitted))


DEFECTS = [
    in_both_roles(
        "fills-the-body",
        "Puts an element into the SOAP body",
        "GAZ-2-a",
        makes(USER_MESSAGES, "it has content in its SOAP body"),
    ),
    in_both_roles(
        "no-two-way-sync",
        "As a server, queues what it should return at once; as a client, takes no such answer",
        "GAZ-3.2.1-a GAZ-5.3-d",
        setting(serves_as={"sync": "pushPull"}),
        _cannot_take("sync"),
    ),
    in_both_roles(
        "no-push-pull",
        "As a server, returns at once what it should queue; as a client, takes nothing it pulls",
        "GAZ-3.2.2-a GAZ-5.3-e",
        setting(serves_as={"pushPull": "sync"}),
        _cannot_take("pushPull"),
    ),
    defect(
        "knows-only-http-200",
        "Answers a push with HTTP 200, and takes 202 for a failure",
        setting(accepted_status=200, taken_status=lambda status: status == 200),
        client="GAZ-3.2.2-a GAZ-5.3-b GAZ-5.3-e",
        server="GAZ-3.2.2-a GAZ-5.3-b",
    ),
    defect(
        "pulls-the-default-channel",
        "Pulls from the default MPC, and gives up after a few tries",
        makes("pull request", "it has no mpc"),
        setting(pulls_at_most=3),
        client="GAZ-3.2.2-a",
    ),
    defect(
        "keeps-pulled-results",
        "Leaves a result in the channel after it was pulled",
        setting(removes_pulled=False),
        server="GAZ-3.2.2-b",
    ),
    defect(
        "one-queue-for-all-clients",
        "Gives the next result to whichever client pulls from its own channel",
        setting(queue_of=lambda party_id: "all"),
        server="GAZ-3.2.2-c",
    ),
    defect(
        "any-client-may-pull",
        "Does not check whose channel a signed pull request names",
        skips("owner", of="signal"),
        server="GAZ-3.2.2-c",
    ),
    defect(
        "unsigned-pulls",
        "Does not sign its pull requests, and serves those that are not signed",
        makes("pull request", "it is not signed"),
        skips("signed", of="signal"),
        client="GAZ-3.3.2-a",
        server="GAZ-3.2.2-c",
    ),
    in_both_roles(
        "empty-channel-is-a-failure",
        "Sends EBMS:0006 as a failure, and stops pulling when it gets that code",
        "GAZ-3.2.3-a",
        makes("empty channel", 'its severity is "failure"'),
        setting(keeps_pulling=lambda signal: False),
    ),
    in_both_roles(
        "swaps-the-roles",
        "Has role/to on From and role/from on To",
        "GAZ-3.2.3-b",
        makes(
            MEASUREMENTS,
            f'its From role is "{names.role(names.MEASUREMENTS, "to")}"',
            f'its To role is "{names.role(names.MEASUREMENTS, "from")}"',
        ),
    ),
    defect(
        "own-header-values",
        "Has another Action and no eb:Schema, and starts a new conversation with each result",
        makes(MEASUREMENTS, 'its Action is "getData"', 'it lacks the element "eb:Schema"'),
        makes(RESULTS, 'its ConversationId is "1"'),
        client="GAZ-3.2.3-c GAZ-3.2.3-e",
        server="GAZ-3.2.3-c GAZ-3.2.3-d GAZ-3.2.3-e",
    ),
    defect(
        "results-refer-to-nothing",
        "Leaves RefToMessageId out of its results",
        makes(RESULTS, "it has no RefToMessageId"),
        server="GAZ-3.2.1-a GAZ-3.2.3-d",
    ),
    in_both_roles(
        "does-not-encrypt",
        "Sends its attachments in the clear",
        "GAZ-3.3.2-a",
        makes(USER_MESSAGES, "it is not encrypted"),
    ),
    in_both_roles(
        "no-ciphertext-transform",
        "Leaves the transform out of its references to encrypted attachments",
        "GAZ-3.3.2-b",
        makes(USER_MESSAGES, _without_transforms),
    ),
    in_both_roles(
        "swapped-certificates",
        "Has its signing and encryption certificates the wrong way round",
        "GAZ-3.3.2-a",
        lab=issued(sign="has the wrong key usage", encrypt="has the wrong key usage"),
    ),
    defect(
        "does-not-verify",
        "Does not check that a signature is right",
        skips("signature"),
        skips("signature", of="answer"),
        client="GAZ-3.3.2-a",
        server="GAZ-4.1-c GAZ-3.3.2-a",
    ),
    defect(
        "accepts-any-signer",
        "Does not check whose certificate signed a request",
        skips("signer"),
        server="GAZ-4.1-c GAZ-3.3.2-a",
    ),
    defect(
        "accepts-any-signer-in-push-pull",
        "Checks whose certificate signed a request, but not under the Push-Pull agreement",
        instead("signer", _signer_unless_push_pull),
        server="GAZ-4.1-c GAZ-3.3.2-a",
    ),
    in_both_roles(
        "does-not-compress",
        "Sends its attachments without gzip",
        "GAZ-3.4-a",
        makes(USER_MESSAGES, "it is not compressed"),
    ),
    defect(
        "serves-the-permitted-part",
        "Leaves out what the client may not see, and serves the rest",
        instead("ids permitted", _drop_forbidden, of="service"),
        server="GAZ-4.1-a",
    ),
    defect(
        "serves-any-data-type",
        "Does not check the client's right to the data type",
        skips("data type permitted", of="service"),
        server="GAZ-4.1-a",
    ),
    defect(
        "ignores-the-sla",
        "Enforces no SLA limit",
        skips("days", "number of ids", "quota", of="service"),
        server="GAZ-4.1-b",
    ),
    defect(
        "refuses-without-a-message",
        "Refuses with an empty HTTP 403",
        setting(refuse=lambda refusal: response_with(NOTHING, 403)),
        server="GAZ-4.1-d",
    ),
    in_both_roles(
        "misnames-the-test-part",
        "Gives the part of a test message another Content-ID",
        "GAZ-5.3-a",
        makes(("ping", "pong"), 'it has an XML part with the Content-ID "payload"'),
    ),
    defect(
        "never-reads-the-pong",
        "Reports a success for any response to a test message",
        setting(reads=lambda api: api != names.TESTS),
        client="GAZ-5.3-d GAZ-5.3-b GAZ-3.3.2-a GAZ-2-c",
    ),
    defect(
        "never-reads-the-result",
        "Reports a success for any response to a measurement request",
        setting(reads=lambda api: api != names.MEASUREMENTS),
        client="GAZ-3.2.1-a",
    ),
    in_both_roles(
        "wrong-addressee",
        "Addresses its measurement messages to another party",
        "GAZ-2-c",
        makes(MEASUREMENTS, 'its To party is "00X-AS4CERT-004E"'),
    ),
    in_both_roles(
        "takes-any-addressee",
        "Takes a message that is addressed to another party",
        "GAZ-2-c",
        skips("addressee", "parties"),
        skips("addressee", of="answer"),
    ),
    in_both_roles(
        "no-mime-types",
        "Leaves the MimeType out of each PartInfo",
        "GAZ-3.2.3-f GAZ-5.3-f",
        makes(USER_MESSAGES, 'it lacks the part property "MimeType"'),
    ),
    defect(
        "results-name-no-channel",
        "Leaves the mpc out of a result that is pulled",
        makes(RESULTS, "it has no mpc"),
        server="GAZ-3.2.3-g",
    ),
    in_both_roles(
        "tests-with-measurement-roles",
        "Gives its test messages the From role of the MeasurementAPI",
        "GAZ-5.3-f",
        makes(("ping", "pong"), f'its From role is "{names.role(names.MEASUREMENTS, "from")}"'),
    ),
    defect(
        "refusals-in-the-clear",
        "Neither signs nor encrypts an ERR result",
        makes("refusal", "it is not signed", "it is not encrypted"),
        server="GAZ-3.3.2-a",
    ),
    defect(
        "knows-no-pong",
        "Echoes a test message without a pongText, and takes none that is pushed back",
        makes("pong", 'it has an XML part without "pongText"'),
        _cannot_take(names.PUSH_BACK),
        client="GAZ-5.3-c",
        server="GAZ-5.3-c GAZ-5.3-d GAZ-5.3-e",
    ),
]
