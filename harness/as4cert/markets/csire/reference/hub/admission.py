"""The checks that a request passes before its operation is carried out."""

from collections.abc import Callable
from urllib.parse import parse_qs, urlsplit

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.compression import GZIP
from as4cert.ebms.header import PullRequest, Unit, UserMessage
from as4cert.ebms.packaging import unpack
from as4cert.markets.csire.profile import operations
from as4cert.markets.csire.profile.operations import ACTIONS, PEEK, SERVICE
from as4cert.markets.csire.reference.hub.call import HubCall, HubCheck, HubRefusal
from as4cert.reference.msh import checks
from as4cert.reference.msh.checks import Checkable, on_signature, only, require
from as4cert.transport.soap import wire_of
from as4cert.wss import algorithms as alg
from as4cert.wss.verify import Verification, verify


def _demand(holds: object, status: int, code: Code, detail: str) -> None:
    if not holds:
        raise HubRefusal(status, code, detail)


def on_header(check: Callable[[HubCall, UserMessage], object]) -> HubCheck:
    """A pull request has none of these fields."""
    return lambda call: (header := call.header) and check(call, header)


def address(call: HubCall) -> None:
    own, asked = urlsplit(call.context.target.product.url or ""), urlsplit(call.request.target)
    known = call.request.method == "POST" and asked.path.rstrip("/") == own.path.rstrip("/")
    _demand(known, 404, Code.OTHER, f"operations are posted to {own.path or '/'}")


def envelope(call: HubCall) -> None:
    call.clear = call.parsed = unpack(wire_of(call.request))


def user(call: HubCall) -> None:
    name = parse_qs(urlsplit(call.request.target).query).get("organisationuser", [""])[0]
    detail = "?organisationuser= names no user of the hub"
    _demand(name in call.users, 401, Code.FAILED_AUTHENTICATION, detail)
    call.user = call.users[name]


def client_certificate(call: HubCall) -> None:
    registered = call.peer_chain and call.peer_chain[0] in call.user.tls
    detail = "the TLS client certificate is not registered for this user"
    _demand(registered, 401, Code.FAILED_AUTHENTICATION, detail)


def one_unit(call: HubCall) -> None:
    count = len(call.message.units(Unit))
    require(count, Code.INVALID_HEADER, "the header holds no message")
    require(count == 1, Code.BEYOND_CAPABILITY, "a call carries one message, and no bundle")


def operation(call: HubCall) -> None:
    if call.header is None:
        pulls = call.policy.pull and call.message.units(PullRequest)
        require(pulls, Code.FEATURE_NOT_SUPPORTED, "this kind of signal is not supported")
    action = call.header.action if call.header else ACTIONS[PEEK]
    call.operation = next((name for name, known in ACTIONS.items() if known == action), "")
    _demand(call.operation, 404, Code.VALUE_NOT_RECOGNIZED, f"there is no operation {action}")


def right(call: HubCall) -> None:
    allowed = call.operation in call.user.organisation.operations
    _demand(allowed, 401, Code.POLICY_NONCOMPLIANCE, f"the user has no right to {call.operation}")


@on_header
def service(call: HubCall, header: UserMessage) -> None:
    found = header.service.value
    require(found == SERVICE, Code.VALUE_NOT_RECOGNIZED, f"there is no service {found}")


def pmode(call: HubCall) -> None:
    settings, header = call.context.settings, call.header
    agreement = header.agreement.value if header and header.agreement else None
    # A pull request names no agreement, so the preferred P-Mode of PeekMessage serves.
    found = settings.pmode(call.operation, agreement) if header else settings.pmodes_for(PEEK)[0]
    if found is None:
        detail = f"no P-Mode of {call.operation} has the AgreementRef {agreement or '(none)'}"
        raise MessageError(Code.PROCESSING_MODE_MISMATCH, detail)
    call.pmode = found


@on_header
def sender(call: HubCall, header: UserMessage) -> None:
    detail = f"the user does not act for {header.sender.id}"
    require(header.sender.id == call.party, Code.PROCESSING_MODE_MISMATCH, detail)


@on_header
def addressee(call: HubCall, header: UserMessage) -> None:
    hub_id = call.context.settings.hub_id
    require(header.receiver.id == hub_id, Code.PROCESSING_MODE_MISMATCH, f"the hub is {hub_id}")


@on_header
def roles(call: HubCall, header: UserMessage) -> None:
    own, theirs = call.context.settings.hub_role, call.user.organisation.role
    fits = (header.sender.role, header.receiver.role) == (theirs, own)
    require(fits, Code.VALUE_INCONSISTENT, f"the roles are {theirs} and {own}")


def attachment_size(call: HubCall) -> None:
    """Before any work is spent on decrypting them."""
    check_size(call, sum(part.content.size for part in call.message.attachments))


def check_size(call: HubCall, size: int) -> None:
    limit = call.policy.size_limit
    _demand(size <= limit, 413, Code.OTHER, f"the payload has more than {limit} bytes")


def signed(call: HubCall) -> None:
    if call.pmode.sign:
        checks.signed(call)


def verification(call: HubCall) -> None:
    call.verification = verify(call.clear, call.user.signers)


@on_signature
def coverage(call: Checkable, result: Verification) -> None:
    clear = call.clear
    parts = [clear.messaging, *clear.attachments, *xml.children(clear.body)]
    detail = "the signature must cover eb:Messaging and the payload"
    require(all(result.covers(part) for part in parts), Code.POLICY_NONCOMPLIANCE, detail)  # type: ignore[arg-type]


@on_signature
def signer(call: HubCall, result: Verification) -> None:
    chain = next((c for c in call.user.signers if c[:1] == result.token.chain[:1]), ())
    require(chain, Code.FAILED_AUTHENTICATION, "the signing certificate is not registered")
    checks.trusted(call, "signer", chain)


@on_header
def compression(call: HubCall, header: UserMessage) -> None:
    for part in header.parts:
        if kind := part.properties.get("CompressionType"):
            require(kind == GZIP, Code.FEATURE_NOT_SUPPORTED, f"{kind} is not supported")
            attached = part.href and not part.href.startswith("#")
            require(attached, Code.VALUE_INCONSISTENT, "only an attachment can be compressed")
            require(call.pmode.compress, Code.PROCESSING_MODE_MISMATCH, "the P-Mode has no gzip")


@on_header
def payload(call: HubCall, header: UserMessage) -> None:
    try:
        found = operations.contents(call.clear)
    except MessageError as error:  # table 9 has no code for a failed decompression
        code = Code.OTHER if error.code is Code.DECOMPRESSION_FAILURE else error.code
        raise MessageError(code, str(error)) from error
    require(len(found) == 1, Code.OTHER, f"a call has one payload, and this has {len(found)}")
    check_size(call, found[0].size)
    call.content = found[0].read()
    call.element = operations.parse_payload(call.content)


ADMISSION: dict[str, HubCheck] = {
    "address": address,
    "user": user,
    "client certificate": client_certificate,
    "envelope": envelope,
    "SOAP version": checks.soap_version,
    "schema": checks.schema,
    "one unit": one_unit,
    "operation": operation,
    "right": right,
    "service": service,
    "P-Mode": pmode,
    "sender": sender,
    "addressee": addressee,
    "roles": roles,
    "attachment size": attachment_size,
    "signed": signed,
    "signature algorithm": only(
        checks.SIGNATURE, *(f"{alg.MORE}rsa-sha{n}" for n in (256, 384, 512))
    ),
    "digest": only(checks.DIGEST, alg.SHA1, alg.SHA256, alg.SHA384, alg.SHA512),
    "key transport": only(checks.KEY_WRAP, alg.RSA_OAEP_MGF1P, alg.RSA_1_5, alg.RSA_OAEP),
    "content encryption": only(checks.CONTENT, *alg.CONTENT_KEY_SIZES),
    "decryption": checks.decryption,
    "verification": verification,
    "signature": checks.signature_valid,
    "coverage": coverage,
    "signer": signer,
    "compression": compression,
    "payload": payload,
}
