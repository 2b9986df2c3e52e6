"""as4cert init"""

from argparse import Namespace

from as4cert.cli.hooks import cli_hooks
from as4cert.errors import UsageError
from as4cert.extension import profile_names
from as4cert.pki.storage import P12_PASSWORD
from as4cert.profiles.registry import check_edition, check_role, load_profile
from as4cert.suite.catalogue import attested_rules
from as4cert.target.lab import LOOPBACK, LabPlan, create_lab, target_hooks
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
    for hooks in cli_hooks().values():
        if (status := hooks.init(arguments, roles)) is not None:
            return status
    plan = LabPlan(profile, roles, edition=edition, tester_host=arguments.tester_host)
    plan.url = _checked("--url", arguments.url or plan.url)
    _checked("--tester-host", f"https://{plan.tester_authority}/")
    written = create_lab(arguments.folder, plan, attested_rules(profile.name, edition, roles))
    target = load_target(written)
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
    if notice := target_hooks(profile.name).lab_notice:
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


def _checked(option: str, url: str) -> str:
    try:
        return check_url(url)
    except ValueError as error:
        raise UsageError(f"{option}: {error}") from error
