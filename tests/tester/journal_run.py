"""Runs a command of as4cert, and writes its journal beside what the HTTP parser has read."""

import json
import sys
from pathlib import Path

import h11

from as4cert.cli.main import main
from as4cert.tester.journal import Journal

if __name__ == "__main__":
    journals, parsed = [], []
    start, next_event = Journal.__init__, h11.Connection.next_event

    def noting_start(self, parties):
        start(self, parties)
        journals.append(self)

    def noting_event(self):
        event = next_event(self)
        if isinstance(event, h11.Response):
            parsed.append("Response")
        # The tester's revocation service gets requests too, but no SOAP.
        elif isinstance(event, h11.Request) and b"soap" in dict(event.headers).get(
            b"content-type", b""
        ):
            parsed.append("Request")
        return event

    Journal.__init__, h11.Connection.next_event = noting_start, noting_event
    status = main(sys.argv[1:])
    entries = [
        [
            type(seen.received.http).__name__,
            seen.kind,
            seen.rule_id,
            seen.stimulus and str(seen.stimulus),
        ]
        for journal in journals
        for seen in journal.entries
    ]
    Path("journal.json").write_text(json.dumps({"parsed": parsed, "entries": entries}))
    sys.exit(status)
