"""as4cert init --cpa"""

from argparse import Namespace

from as4cert.errors import UsageError
from as4cert.markets.entsog.target.from_cpa import plan_from
from as4cert.suite.catalogue import attested_rules
from as4cert.target.lab import create_lab
from as4cert.target.loading import load_target


def from_cpa(arguments: Namespace, roles: tuple[str, ...]) -> int:
    if arguments.profile != "entsog" or not arguments.cpa:
        raise UsageError("--cpa is for the profile entsog, and --product goes with --cpa")
    if arguments.url or arguments.tester_host != "localhost":
        raise UsageError("a CPA gives both addresses. Leave out --url and --tester-host")
    plan = plan_from(arguments.cpa, roles, arguments.edition, arguments.product)
    attested = attested_rules(arguments.profile, plan.edition or "", roles)
    target = load_target(create_lab(arguments.folder, plan, attested))
    print(f"Wrote {target.path}: edition {plan.edition}, in a {plan.environment} environment.")
    print(f"  Product  {target.product.party_id} at {plan.url}")
    print(f"  Tester   {target.tester.party_id} at {plan.tester_url}")
    print(
        "\nA CPA holds no private keys. Put the tester's here, or change these paths in the file:"
    )
    for stem in (stem for stem in plan.given if stem.startswith("tester/")):
        print(f"  {arguments.folder / 'certs' / stem}.key")
    if "tester/tls" not in plan.given:
        print("It has no TLS certificate for the tester. One of a test CA stands in; see [tester].")
    if target.in_lab:
        print(
            "The lab adds agreements under [[entsog.agreements]]. Set them up in the product too."
        )
    print(
        f"\nThen give it a driver, fill in the declarations, and try: as4cert check {target.path}"
    )
    return 0
