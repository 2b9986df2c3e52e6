"""A product whose headers, exchange patterns, security or checks of a request are wrong."""

from dataclasses import replace

from as4cert.ebms.codes import Code, MessageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.changes import (
    MEASUREMENTS,
    RESULTS,
    USER_MESSAGES,
    Change,
    pull_skips,
    service_instead,
    service_skips,
    writes,
)
from as4cert.markets.gaz_system.reference.conforming import pattern_of
from as4cert.markets.gaz_system.reference.policy import Enquiry
from as4cert.reference.defect import defect
from as4cert.reference.msh.changes import answer_skips, instead, setting, skips
from as4cert.reference.msh.checks import signer_trusted
from as4cert.reference.msh.policy import Inbound
from as4cert.transport.soap import NOTHING, response_with


def _signer_unless_push_pull(inbound: Inbound) -> None:
    if pattern_of(inbound) != "pushPull":
        signer_trusted(inbound)


def _cannot_take(*patterns: str) -> Change:
    def step(inbound: Inbound) -> None:
        if pattern_of(inbound) in patterns:
            raise MessageError(Code.PROCESSING_MODE_MISMATCH, "no message is expected this way")

    return lambda policy: policy.answer.before("decompression", step)


def _drop_forbidden(enquiry: Enquiry) -> None:
    query = enquiry.query
    permitted = enquiry.client.account.rights.ids_for(query.data_type)
    enquiry.query = replace(query, ids=tuple(i for i in query.ids if i in permitted))


DEFECTS = [
    defect(
        "fills-the-body",
        "Puts an element into the SOAP body",
        writes(USER_MESSAGES, "it has content in its SOAP body"),
        client="GAZ-2-a",
        server="GAZ-2-a",
    ),
    defect(
        "no-two-way-sync",
        "As a server, queues what it should return at once; as a client, takes no such answer",
        setting(serves_as={"sync": "pushPull"}),
        _cannot_take("sync"),
        client="GAZ-3.2.1-a GAZ-5.3-d",
        server="GAZ-3.2.1-a GAZ-5.3-d",
    ),
    defect(
        "no-push-pull",
        "As a server, returns at once what it should queue; as a client, takes nothing it pulls",
        setting(serves_as={"pushPull": "sync"}),
        _cannot_take("pushPull"),
        client="GAZ-3.2.2-a GAZ-5.3-e",
        server="GAZ-3.2.2-a GAZ-5.3-e",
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
        writes(("pull request",), "it has no mpc"),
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
        "any-client-may-pull",
        "Does not check whose channel a signed pull request names",
        pull_skips("owner"),
        server="GAZ-3.2.2-c",
    ),
    defect(
        "unsigned-pulls",
        "Does not sign its pull requests, and serves those that are not signed",
        writes(("pull request",), "it is not signed"),
        pull_skips("signed"),
        client="GAZ-3.3.2-a",
        server="GAZ-3.2.2-c",
    ),
    defect(
        "empty-channel-is-a-failure",
        "Sends EBMS:0006 as a failure, and stops pulling when it gets that code",
        writes(("empty channel",), 'its severity is "failure"'),
        setting(keeps_pulling=lambda signal: False),
        client="GAZ-3.2.3-a",
        server="GAZ-3.2.3-a",
    ),
    defect(
        "swaps-the-roles",
        "Has role/to on From and role/from on To",
        writes(
            MEASUREMENTS,
            f'its From role is "{names.role(names.MEASUREMENTS, "to")}"',
            f'its To role is "{names.role(names.MEASUREMENTS, "from")}"',
        ),
        client="GAZ-3.2.3-b",
        server="GAZ-3.2.3-b",
    ),
    defect(
        "own-header-values",
        "Has another Action and no eb:Schema, and starts a new conversation with each result",
        writes(MEASUREMENTS, 'its Action is "getData"', 'it lacks the element "eb:Schema"'),
        writes(RESULTS, 'its ConversationId is "1"'),
        client="GAZ-3.2.3-c GAZ-3.2.3-e",
        server="GAZ-3.2.3-c GAZ-3.2.3-d GAZ-3.2.3-e",
    ),
    defect(
        "results-refer-to-nothing",
        "Leaves RefToMessageId out of its results",
        writes(RESULTS, "it has no RefToMessageId"),
        server="GAZ-3.2.1-a GAZ-3.2.3-d",
    ),
    defect(
        "does-not-encrypt",
        "Sends its attachments in the clear",
        writes(USER_MESSAGES, "it is not encrypted"),
        client="GAZ-3.3.2-a",
        server="GAZ-3.3.2-a",
    ),
    defect(
        "does-not-verify",
        "Does not check that a signature is right",
        skips("signature"),
        answer_skips("signature"),
        client="GAZ-3.3.2-a",
        server="GAZ-4.1-c",
    ),
    defect(
        "accepts-any-signer",
        "Does not check whose certificate signed a request",
        skips("signer"),
        server="GAZ-4.1-c",
    ),
    defect(
        "accepts-any-signer-in-push-pull",
        "Checks whose certificate signed a request, but not under the Push-Pull agreement",
        instead("signer", _signer_unless_push_pull),
        server="GAZ-4.1-c",
    ),
    defect(
        "does-not-compress",
        "Sends its attachments without gzip",
        writes(USER_MESSAGES, "it is not compressed"),
        client="GAZ-3.4-a",
        server="GAZ-3.4-a",
    ),
    defect(
        "serves-the-permitted-part",
        "Leaves out what the client may not see, and serves the rest",
        service_instead("ids permitted", _drop_forbidden),
        server="GAZ-4.1-a",
    ),
    defect(
        "ignores-the-sla",
        "Enforces no SLA limit",
        service_skips("days", "number of ids", "quota"),
        server="GAZ-4.1-b",
    ),
    defect(
        "refuses-without-a-message",
        "Refuses with an empty HTTP 403",
        setting(refuse=lambda refusal: response_with(NOTHING, 403)),
        server="GAZ-4.1-d",
    ),
    defect(
        "misnames-the-test-part",
        "Gives the part of a test message another Content-ID",
        writes(("ping", "pong"), 'it has an XML part with the Content-ID "payload"'),
        client="GAZ-5.3-a",
        server="GAZ-5.3-a",
    ),
    defect(
        "knows-no-pong",
        "Echoes a test message without a pongText, and takes none that is pushed back",
        writes(("pong",), 'it has an XML part without "pongText"'),
        _cannot_take(names.PUSH_BACK),
        client="GAZ-5.3-c",
        server="GAZ-5.3-c GAZ-5.3-d GAZ-5.3-e",
    ),
]
