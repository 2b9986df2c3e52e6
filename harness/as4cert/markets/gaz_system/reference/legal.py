"""Ways in which a conforming product may differ from the reference. They must break no rule."""

from dataclasses import replace

from as4cert.ebms.codes import Code, MessageError
from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.reference.document_defects import formats
from as4cert.markets.gaz_system.reference.policy import USER_MESSAGES, ServiceRefusal
from as4cert.profiles.draft import Draft
from as4cert.reference import changes
from as4cert.reference.changes import client_tls, makes, server_tls, setting
from as4cert.reference.defect import legal
from as4cert.transport.registry import TLS11, TLS13

_PRINTED_SERVICE, _PRINTED_ACTION = names.TEST_URIS["ebxmlmsg"]


def _as_ebms_error(refusal: ServiceRefusal) -> None:
    raise MessageError(Code.OTHER, str(refusal))


def _named_file(draft: Draft) -> None:
    draft.payloads[1] = replace(draft.payloads[1], file_name=draft.payloads[1].content_id)


LEGAL_DIFFERENCES = [
    legal(
        "as-the-examples",
        "Writes ids, times and test URIs as the text's examples do, and speaks only TLS 1.1",
        makes(USER_MESSAGES, 'its MessageId form is "{id}"', 'its Timestamp form is "hh:mm:ss"'),
        makes(
            ("ping", "pong"),
            f'its Service is "{_PRINTED_SERVICE}"',
            f'its Action is "{_PRINTED_ACTION}"',
        ),
        makes("pong", "it has no RefToMessageId"),
        changes.both_ends(versions=(TLS11,), suites=(changes.EARLY_SUITE,)),
    ),
    legal(
        "other-security",
        "Only names its certificate, uses other algorithms, and speaks only TLS 1.3 with an EC key",
        makes((*USER_MESSAGES, "pull request"), 'its signing token is "X509IssuerSerial"'),
        makes(
            USER_MESSAGES,
            'its content encryption is "http://www.w3.org/2001/04/xmlenc#aes256-cbc"',
            'its digest algorithm is "http://www.w3.org/2001/04/xmlenc#sha512"',
            'it also encrypts "the SOAP body"',
        ),
        makes(("request", "ping", "pull request"), 'its SOAP version is "1.1"'),
        makes("empty channel", "it is not signed"),
        server_tls(versions=(TLS13,), client_auth="optional"),
        client_tls(versions=(TLS13,)),
        changes.certificate("tls", 'has the key "secp256r1"'),
    ),
    legal(
        "keeps-pongs-to-itself",
        "Reads a pong, and hands it to no application",
        setting(delivers_pongs=False),
    ),
    legal(
        "other-results",
        "Takes its time, writes no header row, and refuses with an ebMS error",
        setting(result_delay=4, refuse=_as_ebms_error),
        formats(header=False),
        makes("result", _named_file, "it has an XML part with a namespace prefix"),
    ),
]
