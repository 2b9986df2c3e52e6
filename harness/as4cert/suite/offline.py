"""Judging files or one saved message by the scenarios that need nothing more."""

from dataclasses import replace

from as4cert.ebms.capture import Capture
from as4cert.profiles.registry import check_edition, load_profile
from as4cert.suite.runner import run_session
from as4cert.suite.selection import Selection
from as4cert.suite.session import Session
from as4cert.suite.verdicts import Certification, Judgement, Verdict
from as4cert.target.keys import Keys
from as4cert.target.model import ProductSettings, Table, Target, TesterSettings, Trust
from as4cert.tester.everything import role_of
from as4cert.tester.received import Received
from as4cert.tester.tester import Tester, new_tester
from as4cert.wss.credential import Credential


def run_offline(
    selection: Selection, subject: str, party_id: str = "-", settings: Table | None = None
) -> Certification:
    return _run(_offline_tester(selection, subject, party_id, settings), selection)


def _offline_tester(
    selection: Selection, subject: str, party_id: str = "-", settings: Table | None = None
) -> Tester:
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
    return new_tester(target.completed(target.path, settings), Keys({}, (), {}, (), None))


def _run(tester: Tester, selection: Selection, capture: Received | None = None) -> Certification:
    certification = Certification(tester.target, selection.edition, selection.roles)
    return run_session(Session(tester, selection, certification, capture=capture))


def judge_capture(
    capture: Capture, profile: str, edition: str | None, keys: list[Credential]
) -> Certification:
    market = load_profile(profile)
    selection = Selection(profile, check_edition(market, edition), market.roles, captures_only=True)
    tester = _offline_tester(selection, "a captured message")
    received = tester.parties.received_type(capture.wire, keys, capture)
    selection = replace(selection, roles=(role_of(tester, tester.journal.close_with(received)),))
    certification = _run(tester, selection, received)
    certification.judgements = [j for j in certification.judgements if _settles(j, selection)]
    certification.narrowed = True
    return certification


def _settles(judgement: Judgement, selection: Selection) -> bool:
    """A miss always shows. A pass shows only if the rule asks no more than one message can give."""
    if judgement.verdict in (Verdict.FAIL, Verdict.WARN, Verdict.ERROR):
        return True
    scenarios = judgement.rule.scenarios_for(selection.profile, selection.edition, judgement.role)
    whole = all(s.fits_capture or s.is_advice or s.is_supplement for s in scenarios)
    return whole and not judgement.decisive.dispensable
