"""as4cert inspect"""

import json
from argparse import Namespace
from itertools import islice
from pathlib import Path

from as4cert.ebms.blob import CHUNK, Blob
from as4cert.ebms.capture import Capture, read_capture
from as4cert.ebms.codes import MessageError
from as4cert.ebms.limits import MESSAGE_SIZE
from as4cert.errors import UsageError
from as4cert.files import reading
from as4cert.report.explanation import explain
from as4cert.wss.credential import Credential


def main(arguments: Namespace) -> int:
    keys = [_key(arguments)] if arguments.key else []
    try:
        capture = read_capture(_content(arguments.file))
        explanation = explain(capture, keys)
    except MessageError as error:
        raise UsageError(
            f"{arguments.file} is not an ebMS message: {error}."
            " Give the HTTP exchange, the MIME package or the SOAP envelope, as it was sent"
        ) from error
    if not arguments.json:
        print(*explanation.lines(), sep="\n")
    more, status = _judge(arguments, capture, keys) if arguments.profile else ({}, 0)
    if arguments.json:
        print(json.dumps(explanation.as_json() | more, indent=1))
    return status


def _content(path: Path) -> Blob:
    with reading(path) as file:  # copied, since it may be a pipe
        pieces = iter(lambda: file.read(CHUNK), b"")
        return Blob.collect(islice(pieces, MESSAGE_SIZE // CHUNK + 1))


def _key(arguments: Namespace) -> Credential:
    from as4cert.cli.keys import named_key

    return named_key(arguments.key, arguments.certificate, arguments.password_env)


def _judge(
    arguments: Namespace, capture: Capture, keys: list[Credential]
) -> tuple[dict[str, object], int]:
    # Only here is pytest needed, and loading it takes longer than all the rest.
    from as4cert.report.document import report_document
    from as4cert.report.terminal import console, summary_lines
    from as4cert.suite.offline import judge_capture
    from as4cert.suite.verdicts import exit_status

    run = [judge_capture(capture, arguments.profile, arguments.edition, keys)]
    for line in () if arguments.json else summary_lines(run, None):
        console().print(line)
    report = report_document(run)
    for rule in report["rules"]:
        del rule["scenarios"]
    return {"result": report["result"], "rules": report["rules"]}, exit_status(run)
