"""as4cert verify"""

import json
from argparse import Namespace

from as4cert.pki.storage import load_certificates
from as4cert.pki.validation import Untrusted, build_path, describe
from as4cert.report.manifest import Findings, verify
from as4cert.wss.credential import Chain


def main(arguments: Namespace) -> int:
    anchors = load_certificates(arguments.trust) if arguments.trust else ()
    found = verify(arguments.report)
    distrust = _distrust(found, anchors) if anchors else None
    signer = describe(found.signer[0]) if found.signer else None
    kinds = {"changed": found.changed, "missing": found.missing, "added": found.added}
    if arguments.json:
        facts = {"intact": found.intact, **kinds, "signed": bool(signer), "signer": signer}
        print(json.dumps(facts | {"trusted": not distrust if anchors else None}, indent=1))
    else:
        lines = [f"{kind}: {name}" for kind, names in kinds.items() for name in names]
        state = f"Intact: {found.files} files are as listed." if found.intact else "NOT INTACT."
        lines.append(state)
        for line in (*lines, *_origin(found, anchors, distrust)):
            print("".join(c if c.isprintable() else ascii(c)[1:-1] for c in line))
    return 0 if found.intact and not distrust else 1


def _distrust(found: Findings, anchors: Chain) -> str | None:
    if not found.signed_at:
        return "there is no valid signature"
    try:
        path = build_path(found.signer, anchors)
    except Untrusted as error:
        return str(error)
    valid = all(c.not_valid_before_utc <= found.signed_at <= c.not_valid_after_utc for c in path)
    return None if valid else "the signer's certificate was not valid at that time"


def _origin(found: Findings, anchors: Chain, distrust: str | None) -> list[str]:
    verdict = [f"NOT TRUSTED: {distrust}."] if distrust else []
    if not found.signer:
        if found.claims_signature or not found.files:
            return ["No valid signature vouches for it.", *verdict]
        return ["The manifest is unsigned: this shows damage, but not who made it.", *verdict]
    trusted = "The signer is of the CA that you named; revocation was not checked."
    unchecked = "Anyone can make such a certificate. Name a CA with --trust to check it."
    return [
        f"Signed by {describe(found.signer[0])},"
        f" at {found.signed_at:%Y-%m-%d %H:%M} UTC by its own clock.",
        *(verdict or [trusted if anchors else unchecked]),
    ]
