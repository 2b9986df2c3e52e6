"""A hub that takes what it should refuse, or refuses in the wrong way."""

from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.packaging import Wire
from as4cert.markets.csire.profile.operations import DEQUEUE, PEEK
from as4cert.markets.csire.reference.defects.changes import hub, signals
from as4cert.markets.csire.reference.hub import admission
from as4cert.markets.csire.reference.hub.call import HubCall, HubRefusal
from as4cert.markets.csire.reference.policy import CsirePolicy
from as4cert.reference.changes import instead, recodes, skips
from as4cert.reference.defect import Defect, defect
from as4cert.transport.http import Response
from as4cert.transport.soap import NOTHING, response_with


def _recoded(code: Code, rule: str, into: Code = Code.OTHER) -> Defect:
    name = f"no-{code.error_code.lower().replace(':', '-')}"
    description = f"Gives {into.error_code} where {code.error_code} is due"
    return defect(name, description, recodes(code, into), hub=rule)


def _restated(status: int, into: int, rule: str) -> Defect:
    description = f"Gives HTTP {into} where {status} is due"
    restates = hub(restate=lambda found: into if found == status else found)
    return defect(f"no-http-{status}", description, restates, hub=rule)


def _some_pmode(call: HubCall) -> None:
    settings, header = call.context.settings, call.header
    agreement = header.agreement.value if header and header.agreement else None
    call.pmode = settings.pmode(call.operation, agreement) or settings.pmodes_for(call.operation)[0]


def _bare_on_bad_signature(wire: Wire, status: int) -> Response:
    return response_with(NOTHING if b"EBMS:0101" in wire.body.read() else wire, status)


def _without_404(call: HubCall) -> None:
    try:
        admission.operation(call)
    except HubRefusal as refusal:
        raise MessageError(refusal.code, str(refusal)) from refusal


def _verifies_last(policy: CsirePolicy) -> None:
    checks = policy.checks["inbound"].checks
    verify = checks.pop("signature")

    def act_and_verify(call: HubCall) -> None:
        if call.operation != PEEK and call.verification and call.verification.state != "valid":
            with call.store.transaction():
                policy.checks[call.operation].run(call)
        verify(call)

    checks["signature"] = act_and_verify


DEFECTS = [
    defect(
        "falls-back-on-a-p-mode",
        "Uses some P-Mode if the AgreementRef is missing or unknown",
        instead("P-Mode", _some_pmode),
        hub="TSSI-5.3-a TSSI-5.3.1-h",
    ),
    defect(
        "signature-optional",
        "Takes an unsigned call under any P-Mode",
        skips("signed"),
        hub="TSSI-5.3-b TSSI-5.4.7-o",
    ),
    defect(
        "any-service",
        "Takes any Service",
        skips("service"),
        hub="TSSI-5.3.1-b TSSI-5.4.7-a TSSI-5.4.7-b",
    ),
    defect(
        "bare-security-errors",
        "Answers a failed authentication with a status and no signal",
        hub(refuse=_bare_on_bad_signature),
        hub="TSSI-5.3.2-d TSSI-5.4.7-a TSSI-5.4.7-m",
    ),
    defect(
        "ignores-rights", "Lets every user call every operation", skips("right"), hub="TSSI-8.2-e"
    ),
    defect("any-sender", "Takes any party in From", skips("sender"), hub="IRIESP-5.3-b"),
    _restated(400, 200, "TSSI-5.4.6-a TSSI-5.4.7-a"),
    _restated(401, 403, "TSSI-5.4.6-b"),
    _restated(404, 400, "TSSI-5.4.6-c"),
    _restated(408, 400, "TSSI-5.4.6-d"),
    _restated(413, 400, "TSSI-5.4.6-e"),
    _recoded(Code.VALUE_NOT_RECOGNIZED, "TSSI-5.4.7-b"),
    _recoded(Code.FEATURE_NOT_SUPPORTED, "TSSI-5.4.7-c"),
    _recoded(Code.VALUE_INCONSISTENT, "TSSI-5.4.7-d"),
    _recoded(Code.OTHER, "TSSI-5.4.7-e", Code.INVALID_HEADER),
    _recoded(Code.MIME_INCONSISTENCY, "TSSI-5.4.7-h"),
    _recoded(Code.BEYOND_CAPABILITY, "TSSI-5.4.7-i"),
    _recoded(Code.INVALID_HEADER, "TSSI-5.4.7-j"),
    _recoded(Code.PROCESSING_MODE_MISMATCH, "TSSI-5.4.7-k"),
    _recoded(Code.EXTERNAL_PAYLOAD_ERROR, "TSSI-5.4.7-l"),
    _recoded(Code.FAILED_AUTHENTICATION, "TSSI-5.4.7-m"),
    _recoded(Code.FAILED_DECRYPTION, "TSSI-5.4.7-n"),
    _recoded(Code.POLICY_NONCOMPLIANCE, "TSSI-5.4.7-o"),
    defect(
        "no-error-detail",
        "Leaves out ErrorDetail",
        signals('it lacks the element "eb:ErrorDetail"'),
        hub="TSSI-5.4.7-e",
    ),
    defect(
        "only-the-web-server-gives-404",
        "Gives HTTP 400 for an unknown Action, and 404 for a path",
        instead("operation", _without_404),
        hub="TSSI-5.4.6-c",
    ),
    defect(
        "errors-as-warnings",
        "Gives every error the severity warning",
        signals('its severity is "warning"'),
        hub=" ".join(f"TSSI-5.4.7-{letter}" for letter in "bdehijklmnoq"),
    ),
    defect(
        "reply-with-http-500",
        "Returns a waiting message with HTTP 500",
        hub(reply_status=500),
        hub="TSSI-5.4.5.2-a TSSI-5.4.7-a",
    ),
    defect(
        "acts-before-verifying",
        "Carries out a call, and then finds its signature wrong",
        _verifies_last,
        hub="TSSI-5.4.4-d",
    ),
    defect(
        "dequeue-needs-no-signature",
        "Takes a DequeueMessage that is not signed",
        instead(
            "signed", lambda call: None if call.operation == DEQUEUE else admission.signed(call)
        ),
        hub="TSSI-5.4.7-o",
    ),
]
