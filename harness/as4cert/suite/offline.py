"""Judging files or one saved message by the scenarios that need nothing more."""

from as4cert.ebms.capture import Capture
from as4cert.ebms.header import PullRequest
from as4cert.errors import UsageError
from as4cert.profiles.registry import check_edition, load_profile
from as4cert.suite.runner import run_session
from as4cert.suite.selection import Selection
from as4cert.suite.session import Session
from as4cert.suite.verdicts import Certification, Judgement, Verdict
from as4cert.target.keys import Keys
from as4cert.target.model import ProductSettings, Table, Target, TesterSettings, Trust
from as4cert.tester.received import Received
from as4cert.tester.tester import new_tester
from as4cert.wss.credential import Credential


def run_offline(
    selection: Selection,
    subject: str,
    party_id: str = "-",
    settings: Table | None = None,
    capture: Received | None = None,
) -> Certification:
    # No address, no driver and no key: nothing can be reached from here.
    target = Target.model_construct(
        format=1,
        profile=selection.profile,
        edition=selection.edition,
        roles=selection.roles,
        environment="lab",
        product=ProductSettings(name=subject, version="-", party_id=party_id),
        tester=TesterSettings.model_construct(party_id="-"),
        trust=Trust.model_construct(anchors=()),
    )
    tester = new_tester(target.completed(target.path, settings), Keys({}, (), {}, (), None))
    certification = Certification(target, selection.edition, selection.roles)
    return run_session(Session(tester, selection, certification, capture=capture))


def judge_capture(
    capture: Capture, profile: str, edition: str | None, keys: list[Credential]
) -> Certification:
    market = load_profile(profile)
    received = Received(capture.wire, keys, capture)
    if capture.message.units(PullRequest) and not received.user_message:
        raise UsageError(f"no rule of {profile} can be settled by a pull request alone")
    serves = received.user_message is None
    roles = tuple(role for role in market.roles if (role in market.serving_roles) == serves)
    selection = Selection(profile, check_edition(market, edition), roles, captures_only=True)
    certification = run_offline(selection, "a captured message", capture=received)
    certification.judgements = [j for j in certification.judgements if _settles(j, selection)]
    certification.narrowed = True
    return certification


def _settles(judgement: Judgement, selection: Selection) -> bool:
    """A miss always shows. A pass shows only if the rule asks no more than one message can give."""
    if judgement.verdict in (Verdict.FAIL, Verdict.WARN, Verdict.ERROR):
        return True
    scenarios = judgement.rule.scenarios_for(selection.profile, selection.edition, judgement.role)
    whole = all(scenario.fits_capture or scenario.is_advice for scenario in scenarios)
    return whole and not judgement.decisive.dispensable
