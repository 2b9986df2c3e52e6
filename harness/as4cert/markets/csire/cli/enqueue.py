"""as4cert enqueue"""

import sqlite3
from argparse import Namespace
from contextlib import closing

from as4cert.ebms import xml
from as4cert.ebms.codes import MessageError
from as4cert.errors import UsageError
from as4cert.files import read_bytes, suggestion
from as4cert.markets.csire.profile import documents, operations
from as4cert.markets.csire.reference.hub.service import FAILURES
from as4cert.markets.csire.reference.hub.store import HubStore
from as4cert.markets.csire.target.settings import CsireSettings
from as4cert.target.loading import load_target
from as4cert.target.model import Target


def main(arguments: Namespace) -> int:
    target = load_target(arguments.target)
    if target.profile != "csire" or "hub" not in target.roles:
        raise UsageError(f"{target.path} must have the profile csire and the role hub")
    for failure in arguments.failure or ():
        if failure not in FAILURES:
            raise UsageError(f"--failure: choose from {', '.join(FAILURES)}")
    message = None if arguments.failure else _message(target, arguments)
    try:
        with closing(HubStore(target.reference.state)) as store, store.transaction():
            for failure in arguments.failure or ():
                store.order_failure(failure)
            reference = store.put(*message) if message else None
    except sqlite3.Error as error:
        raise UsageError(
            f"the hub's store in {target.reference.state} cannot be written: {error}."
            " Try again, or name another folder as state under [reference]"
        ) from error
    if message:
        print(f"{reference} waits for {message[0]} in {message[1]}.")
    else:
        print(f"The next calls are answered with {', '.join(arguments.failure)}.")
    return 0


def _message(target: Target, arguments: Namespace) -> tuple[str, str, bytes]:
    content = read_bytes(arguments.file)
    if len(content) > operations.SIZE_LIMIT:
        raise UsageError(f"{arguments.file} is larger than the 100 MB that CSIRE allows. Split it")
    try:
        document = xml.parse(content)
    except MessageError as error:
        raise UsageError(f"{arguments.file}: {error}") from error
    others = target.settings(CsireSettings).organisations
    parties = [target.tester.party_id, *(organisation.id for organisation in others)]
    party = arguments.party or parties[0]
    if party not in parties:
        raise UsageError(f"the hub knows no organisation {party}. {suggestion(party, parties)}")
    queue = arguments.queue or documents.queue_of(documents.process_of(document))
    if queue is None:
        raise UsageError(f"{arguments.file} names no known process. Choose its queue with --queue")
    if queue not in documents.QUEUES:
        raise UsageError(f"there is no queue {queue}. {suggestion(queue, documents.QUEUES)}")
    return party, queue, operations.serialised(document)
