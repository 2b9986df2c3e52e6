"""Ways in which products differ and still conform. With any of these, no MUST may be missed."""

from as4cert.markets.csire.profile.documents import QUEUES
from as4cert.markets.csire.reference.defects.changes import calls, hub, participant, replies
from as4cert.reference.changes import both_ends
from as4cert.reference.defect import legal
from as4cert.transport.registry import TLS13
from as4cert.wss import algorithms as alg

_LIKE_THE_EXAMPLES = ("it has a bare UUID as its MessageId", 'its Timestamp form is "hh:mm:ss"')
_STRONGEST = (
    f'its signature algorithm is "{alg.MORE}rsa-sha512"',
    f'its digest algorithm is "{alg.SHA384}"',
    f'its key encryption is "{alg.RSA_OAEP}"',
    f'its content encryption is "{alg.XENC11}aes256-gcm"',
)

LEGAL_DIFFERENCES = [
    legal(
        "like-the-examples",
        "Has bare UUIDs, and times without a zone",
        calls(*_LIKE_THE_EXAMPLES),
        replies(*_LIKE_THE_EXAMPLES),
    ),
    legal(
        "other-algorithms",
        "Uses other algorithms than the defaults",
        calls(*_STRONGEST),
        replies(*_STRONGEST),
    ),
    legal("tls-1.3-only", "Speaks only TLS 1.3", both_ends(versions=(TLS13,))),
    legal("empty-queue-as-200", "Gives EBMS:0006 with HTTP 200", hub(empty_queue_status=200)),
    legal("named-queues", "Names all thirteen queues in each poll", participant(queues=QUEUES)),
    legal(
        "no-retry-after-0005",
        "Leaves EBMS:0005 to its operator",
        participant(waits_after_0005=()),
    ),
    legal(
        "resumes-on-a-timer",
        "Also resumes sending after four minutes",
        participant(resumes_after=240),
    ),
]
