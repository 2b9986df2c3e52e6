"""Ways in which a conforming product may differ from the reference. They must break no rule."""

from dataclasses import replace

from as4cert.ebms.codes import Code, MessageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.changes import USER_MESSAGES, formats, writes
from as4cert.markets.gaz_system.reference.policy import Refusal
from as4cert.profiles.draft import Draft
from as4cert.reference.defect import defect
from as4cert.reference.msh.changes import certificate, client_tls, server_tls, setting
from as4cert.transport.registry import TLS11, TLS13

_PRINTED_SERVICE, _PRINTED_ACTION = names.TEST_URIS["ebxmlmsg"]
_OLD_TLS = {"versions": (TLS11,), "suites": ("TLS_ECDHE_RSA_WITH_AES_128_CBC_SHA",)}


def _as_ebms_error(refusal: Refusal) -> None:
    raise MessageError(Code.OTHER, str(refusal))


def _named_file(draft: Draft) -> None:
    draft.payloads[1] = replace(draft.payloads[1], file_name=draft.payloads[1].content_id)


VARIATIONS = [
    defect(
        "legal-as-the-examples",
        "Writes ids, times and test URIs as the text's examples do, and speaks only TLS 1.1",
        writes(USER_MESSAGES, 'its MessageId form is "{id}"', 'its Timestamp form is "hh:mm:ss"'),
        writes(
            ("ping", "pong"),
            f'its Service is "{_PRINTED_SERVICE}"',
            f'its Action is "{_PRINTED_ACTION}"',
        ),
        writes(("pong",), "it has no RefToMessageId"),
        server_tls(None, **_OLD_TLS),
        client_tls(**_OLD_TLS),
    ),
    defect(
        "legal-other-security",
        "Only names its certificate, uses other algorithms, and speaks only TLS 1.3 with an EC key",
        writes((*USER_MESSAGES, "pull request"), 'its signing token is "X509IssuerSerial"'),
        writes(
            USER_MESSAGES,
            'its content encryption is "http://www.w3.org/2001/04/xmlenc#aes256-cbc"',
            'its digest algorithm is "http://www.w3.org/2001/04/xmlenc#sha512"',
            'it also encrypts "the SOAP body"',
        ),
        writes(("request", "ping", "pull request"), 'its SOAP version is "1.1"'),
        writes(("empty channel",), "it is not signed"),
        server_tls(versions=(TLS13,), client_auth="optional"),
        client_tls(versions=(TLS13,)),
        certificate("tls", 'has the key "secp256r1"'),
    ),
    defect(
        "legal-other-results",
        "Takes its time, writes no header row, and refuses with an ebMS error",
        setting(result_delay=4, refuse=_as_ebms_error),
        formats(header=False),
        writes(("result",), _named_file, "it has an XML part with a namespace prefix"),
    ),
]
