"""as4cert serve"""

import time
from argparse import Namespace
from contextlib import suppress

from as4cert.errors import UsageError
from as4cert.reference.clock import Clock
from as4cert.reference.launch import find_defect, launch
from as4cert.suite.verdicts import plain
from as4cert.target.loading import load_target


def main(arguments: Namespace) -> int:
    target = load_target(arguments.target)
    defects = [find_defect(target.profile, name) for name in arguments.defect]
    for defect in defects:
        if defect.lab:
            raise UsageError(
                f"the defect {defect.name} lies in the target's own files."
                f" Use `as4cert run --defect {defect.name}`"
            )
    with suppress(KeyboardInterrupt), launch(target, defects, Clock(), _log):
        changes = "".join(f", with {defect.name}" for defect in defects)
        print(f"Serving the {target.profile} reference at {target.product.url}{changes}.")
        print("Ctrl-C stops it.")
        while True:
            time.sleep(3600)
    return 0


def _log(event: str) -> None:
    with suppress(OSError):  # a reader that has gone must not stop the service
        print(time.strftime("%H:%M:%S"), plain(event)[:200])
