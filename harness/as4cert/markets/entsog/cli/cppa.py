"""as4cert cppa"""

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice
from pathlib import Path

from as4cert.errors import UsageError
from as4cert.files import suggestion
from as4cert.markets.entsog.profile.cppa import exports
from as4cert.markets.entsog.profile.cppa.document import is_xml_file, load_document, parse_date
from as4cert.markets.entsog.profile.cppa.formation import Mismatch, form
from as4cert.markets.entsog.profile.cppa.model import Side
from as4cert.markets.entsog.profile.cppa.offer import TESTER_NAME, offer
from as4cert.markets.entsog.profile.cppa.reader import read_cpp
from as4cert.markets.entsog.profile.cppa.spelling import misspellings
from as4cert.markets.entsog.profile.cppa.tables import csv_text, load_table
from as4cert.markets.entsog.profile.cppa.writer import write_cpa, write_cpp
from as4cert.markets.entsog.profile.names import version_of
from as4cert.markets.entsog.target.agreements import AgreementKeys, load_agreements
from as4cert.markets.entsog.target.documents import evident_addresses
from as4cert.markets.entsog.target.settings import market_of
from as4cert.pki.storage import load_chain
from as4cert.target.keys import chain_from, load_anchors
from as4cert.target.loading import load_target
from as4cert.target.model import Target
from as4cert.text import printable

_MOST_NOTICES = 50


def main(arguments: Namespace) -> int:
    _note_misspellings(getattr(arguments, "files", None) or getattr(arguments, "profiles", ()))
    if arguments.task == "check":
        # It alone needs pytest, which is slow to load.
        from as4cert.markets.entsog.cli.cppa_check import check

        return check(arguments)
    make = {"export": _export, "form": _form, "delegations": _delegations, "firewall": _firewall}
    try:
        content = make[arguments.task](arguments)
    except Mismatch as mismatch:
        print(f"as4cert: no agreement can be formed: {printable(str(mismatch))}", file=sys.stderr)
        return 1
    _deliver(content, arguments.out)
    return 0


def _note_misspellings(paths: Sequence[Path]) -> None:
    """First, since one may be why the task fails; and on standard error, clear of the result."""
    for path in filter(is_xml_file, dict.fromkeys(paths)):
        for notice in islice(misspellings(load_document(path)), _MOST_NOTICES):
            print(f"as4cert: note: {printable(notice)}", file=sys.stderr)


def _deliver(content: bytes, out: Path | None) -> None:
    if out is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        out.write_bytes(content)
    except OSError as error:
        problem = f"cannot write {out}: {error.strerror}. Give --out another file"
        raise UsageError(problem) from error


def _export(arguments: Namespace) -> bytes:
    target = load_target(arguments.target)
    if target.profile != "entsog":
        raise UsageError(f"{target.path} has the profile {target.profile}. A CPP is for entsog")
    agreements = {agreement.id: agreement for agreement in load_agreements(target)}
    chosen = arguments.agreement or next(iter(agreements))
    if chosen not in agreements:
        raise UsageError(f"the target has no agreement {chosen}. {suggestion(chosen, agreements)}")
    side = (_product if arguments.product else _tester)(target, agreements[chosen])
    for address in arguments.client_address:
        try:
            exports.address_range(address)
        except ValueError:
            raise UsageError(f"--client-address: {address!r} is no IP address or range") from None
    servers = evident_addresses(side.endpoint)
    if not (clients := tuple(arguments.client_address) or servers):
        raise UsageError("a CPP says from which addresses its party calls. Give --client-address")
    side = replace(side, client_addresses=clients, server_addresses=servers)
    environment = arguments.environment or target.environment
    number = version_of(chosen) or 1
    cpp = offer(side, market_of(target).terms, environment, number, load_anchors(target))
    for chain in filter(None, (cpp.party.sign, cpp.party.encrypt, cpp.party.tls)):
        if chain[-1].issuer != chain[-1].subject:
            missing = chain[-1].issuer.rfc4514_string()
            raise UsageError(f"a CPP holds whole chains. Add {missing} to anchors under [trust]")
    return write_cpp(cpp)


def _tester(target: Target, agreement: AgreementKeys) -> Side:
    tester = target.tester
    if tester.url is None:
        raise UsageError(f"{target.path} needs url under [tester], as the CPP's Endpoint")
    files = (agreement.tester_sign, agreement.tester_encrypt, tester.tls)
    sign, encrypt, tls = map(chain_from, files)
    return Side(TESTER_NAME, tester.party_id, sign, encrypt, tester.url, tls)


def _product(target: Target, agreement: AgreementKeys) -> Side:
    product, tls = target.product, target.reference.keys / "tls.pem"
    if not (product.url and agreement.product_sign and agreement.product_encrypt):
        raise UsageError(
            f"{target.path} needs url and encryption_certificate under [product], and"
            " signing_certificate under [entsog]"
        )
    return Side(
        *(product.name, product.party_id, agreement.product_sign, agreement.product_encrypt),
        product.url,
        load_chain(tls) if target.in_lab and tls.is_file() else (),
    )


def _form(arguments: Namespace) -> bytes:
    if arguments.sequence < 1:
        raise UsageError("--sequence counts from 1")
    first, second = (
        replace(cpp, environment=cpp.environment or arguments.environment)
        for cpp in (read_cpp(load_document(path, "CPP")) for path in arguments.profiles)
    )
    dates = _date("--from", arguments.start), _date("--until", arguments.end)
    return write_cpa(form(first, second, arguments.sequence, *dates))


def _date(option: str, text: str | None) -> datetime | None:
    if text is not None and parse_date(text) is None:
        raise UsageError(f"{option}: {text!r} is no date, such as 2030-01-31")
    return parse_date(text) if text else None


def _delegations(arguments: Namespace) -> bytes:
    rows: list[tuple[str, ...]] = []
    for path in arguments.files:
        if is_xml_file(path):
            rows += exports.delegations_in(load_document(path))
        else:
            rows += map(exports.delegation_of, load_table(path, "delegation table"))
    return csv_text(exports.DELEGATION_COLUMNS, dict.fromkeys(rows)).encode()


def _firewall(arguments: Namespace) -> bytes:
    rows = (row for path in arguments.files for row in exports.addresses_in(load_document(path)))
    return csv_text(exports.FIREWALL_COLUMNS, dict.fromkeys(rows)).encode()
