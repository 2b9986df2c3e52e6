"""as4cert init"""

from argparse import Namespace

from as4cert.errors import UsageError
from as4cert.extension import market_module
from as4cert.pki.storage import P12_PASSWORD
from as4cert.profiles.registry import check_edition, check_role, load_profile, profile_names
from as4cert.suite.catalogue import attested_rules
from as4cert.target.lab import LOOPBACK, LabPlan, create_lab
from as4cert.target.loading import load_target
from as4cert.target.model import check_url, host_and_port

_NEXT = """\
Wrote {path} and a test PKI.

Set up the product as party {product} at {url}:
  Keys     {certs}/product/{keys};
           each as .pem with .key, or as .p12 with the password "{password}"
  Trust    {certs}/ca.pem (the root, then its sub-CAs)
  CRLs     served at {revocation} during a run; also in {certs}/crls.pem
  Partner  {tester} at {tester_url}, with {certs}/tester/encrypt.pem
Name the product in the target file, and start it. {driver}

  as4cert check {path}
  as4cert run {path}

With no product at hand, `as4cert serve {path}` in a second terminal stands in for it."""


def main(arguments: Namespace) -> int:
    if not (arguments.profile and arguments.role):
        raise UsageError(_choices(arguments.profile))
    profile = load_profile(arguments.profile)
    named = (role.strip() for listed in arguments.role for role in listed.split(","))
    roles = tuple(dict.fromkeys(check_role(profile, role) for role in named))
    edition = check_edition(profile, arguments.edition)
    if arguments.cpa or arguments.product:
        return _from_cpa(arguments, roles)
    plan = LabPlan(profile, roles, edition=edition, tester_host=arguments.tester_host)
    plan.url = _checked("--url", arguments.url or plan.url)
    _checked("--tester-host", f"https://{plan.tester_authority}/")
    target = load_target(
        create_lab(arguments.folder, plan, attested_rules(profile.name, edition, roles))
    )
    assert target.lab is not None
    print(
        _NEXT.format(
            path=target.path,
            certs=arguments.folder / "certs",
            keys="tls, sign, encrypt and encrypt-next (a second decryption key)"
            if target.product.successors.encrypt
            else "tls, sign and encrypt",
            product=target.product.party_id,
            url=plan.url,
            password=P12_PASSWORD,
            revocation=target.lab.revocation_url,
            tester=target.tester.party_id,
            tester_url=target.tester.url,
            driver="A driver and declarations can wait."
            if profile.serving_roles.issuperset(roles)
            else "To make it send, replace [driver].",
        )
    )
    if notice := getattr(market_module("as4cert.target", profile.name), "LAB_NOTICE", None):
        print(f"\n{notice}")
    if host_and_port(plan.url)[0] not in LOOPBACK and plan.tester_host in LOOPBACK:
        print(
            "\nFrom another machine, the tester and the CRLs are not at localhost."
            " Run init for a new folder, with --tester-host."
        )
    return 0


def _choices(named: str | None) -> str:
    choices = (
        f"--profile {profile.name} with --role {' or '.join(profile.roles)}"
        for profile in map(load_profile, [named] if named else profile_names())
    )
    return f"init needs a market and the product's role in it. Give {'; or '.join(choices)}"


def _from_cpa(arguments: Namespace, roles: tuple[str, ...]) -> int:
    from as4cert.target.markets.entsog.adoption import plan_from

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


def _checked(option: str, url: str) -> str:
    try:
        return check_url(url)
    except ValueError as error:
        raise UsageError(f"{option}: {error}") from error
