"""A bare client of the reference hub, and labs for it."""

import uuid
from dataclasses import replace

from as4cert.ebms import xml
from as4cert.ebms.blob import Blob
from as4cert.markets.csire.profile import documents, operations
from as4cert.pki.storage import load_credential
from as4cert.target.loading import load_target
from as4cert.tester.received import Received
from as4cert.transport.client import send
from as4cert.transport.soap import headers_of
from as4cert.transport.tls import BROAD
from labs import make_lab


def lab(folder, *roles):
    return load_target(make_lab(folder, *roles, profile="csire"))


class Caller:
    """Unsigned calls, under the P-Modes that ask for no protection."""

    def __init__(self, target):
        self.party = target.tester.party_id
        self._url = f"{target.product.url}?organisationuser=AS4USER"
        files = target.tester.tls
        self._tls = replace(BROAD, credential=load_credential(files.certificate, files.key))

    def call(self, operation, content, message_id=None):
        header = operations.header(
            operations.AGREEMENT + operation,
            operations.ACTIONS[operation],
            operations.party(self.party, "SE"),
            operations.party(operations.HUB_ID, "OIRE"),
        )
        header = replace(header, message_id=message_id or str(uuid.uuid4()))
        wire = operations.letter(header, content).compose().wire
        reply = send(self._url, headers=headers_of(wire), body=wire.body.open(), tls=self._tls)
        response = reply.response
        return response.status, Received.from_http(response, Blob.adopt(response.body), ())

    def document(self, process="2.1"):
        return documents.request(self.party, operations.HUB_ID, process, ["entry"])

    def send(self, document):
        return self.call("SendMessage", operations.send_request(document.content), document.id)

    def take(self, *queues):
        """The next business message, dequeued; None if there is none."""
        status, received = self.call("PeekMessage", operations.peek_request(queues))
        if status != 200:
            assert [error.error_code for error in received.errors] == ["EBMS:0006"]
            return None
        container = xml.children(received.message.body[0])[0]
        assert self.call("DequeueMessage", operations.dequeue_request(container[0].text))[0] == 202
        return container[1][0]
