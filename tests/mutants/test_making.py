"""Mutants are many, keep their names, and are wrong in one place."""

from dataclasses import replace

import pytest

from as4cert.ebms import xml
from as4cert.ebms.codes import Code, MessageError
from as4cert.ebms.packaging import unpack
from as4cert.ebms.reader import read_units
from as4cert.extension import profile_names
from as4cert.profiles.registry import load_profile
from as4cert.reference.launch import reference_hooks
from as4cert.reference.mutants.checks import DroppedCheck
from as4cert.reference.mutants.fields import start_line_changes
from as4cert.reference.mutants.hooks import ANY, MutationHooks
from as4cert.reference.mutants.lookup import live_mutants
from as4cert.reference.mutants.messages import copy_of, draft_changes
from as4cert.reference.pipeline import Pipeline
from as4cert.reference.policy import StartLine
from as4cert.suite.mutation.choice import MutantChoice
from as4cert.suite.mutation.live import mutants_of
from as4cert.suite.selection import Selection
from as4cert.target.keys import Keys
from as4cert.target.loading import load_target
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from as4cert.wss.decrypt import decrypt
from as4cert.wss.verify import verify
from labs import make_lab

KNOWN = {
    "bdew": ["inbound/signed/path-switch-request", "trust/server/dates", "delivery/late"],
    "csire": ["inbound/signer/DequeueMessage", "certificate/tls/revoked/hub"],
    "entsog": ["answer/digests/test-message", "delivery/withheld/test-message"],
    "gaz-system": ["answer/signed/pong", "trust/signer/dates/client"],
}


@pytest.fixture(scope="module")
def target(tmp_path_factory):
    return load_target(make_lab(tmp_path_factory.mktemp("lab")))


@pytest.fixture(scope="module")
def draft(target):
    """A business message that the tester can open."""
    tester = new_tester(target, Keys.load(target))
    key = tester.parties.decryption_keys[0]
    return replace(tester.prepare(Stimulus("business message")).draft, recipient=key.chain), key


def mutated(draft, change):
    change(copy := copy_of(draft))
    return copy.compose().wire


def facts(message):
    """Each element of eb:Messaging with its own text, and each attribute."""
    found = []
    for element in message.messaging.iter():
        name = "/".join(xml.local_name(e) for e in (*element.iterancestors(), element))
        found += [(name, "", element.text or "")]
        found += [(name, key, value) for key, value in element.items() if not key.endswith("}Id")]
    return found


@pytest.mark.parametrize("profile", profile_names())
def test_each_edition_has_over_100_live_mutants_with_known_names(profile):
    market = load_profile(profile)
    for edition in market.editions:
        names = [m.name for m in mutants_of(Selection(profile, edition, market.roles))]
        assert len(set(names)) == len(names) > 100
        assert set(KNOWN[profile]) <= set(names)


def test_a_new_check_brings_a_mutant_for_each_kind(target):
    hooks = reference_hooks("bdew")
    policy = hooks.policy(target)
    policy.checks["inbound"].checks["new check"] = print
    names = {mutant.name for mutant in live_mutants(target.market, hooks.mutation, policy)}
    kinds = (kind.replace(" ", "-") for kind in target.market.kinds)
    assert {f"inbound/new-check/{kind}" for kind in kinds} <= names
    assert "inbound/encrypted/path-switch-request" not in names  # it has no payload


class BySubject(MutationHooks):
    def kind_passing(self, pipeline, subject):
        return subject


def objects(subject):
    raise MessageError(Code.OTHER, f"no {subject}")


def dropping(target, kind, checks):
    policy = reference_hooks("bdew").policy(target)
    policy.checks["own"] = Pipeline(checks)
    (mutant,) = DroppedCheck(BySubject(), "own", "first", kind, ["receiver"]).mutants()
    mutant.defect.changes[0](policy)
    return policy.checks["own"]


def test_a_check_is_dropped_for_one_kind_only(target):
    passed = []
    pipeline = dropping(target, "receipt", {"first": objects, "second": passed.append})
    pipeline.run("receipt")
    with pytest.raises(MessageError, match="no error"):
        pipeline.run("error")
    assert passed == ["receipt"]


def test_a_dropped_check_never_ends_in_a_crash(target):
    pipeline = dropping(target, ANY, {"first": objects, "second": lambda subject: subject.filled})
    with pytest.raises(MessageError, match="no receipt"):
        pipeline.run("receipt")


def test_names_do_not_depend_on_ids_or_keys(target, draft):
    other = new_tester(target).prepare(Stimulus("business message")).draft
    names = list(draft_changes(draft[0]))
    assert names == list(draft_changes(other))
    assert len(names) > 200
    assert {
        "remove/eb:From/eb:PartyId/@type",
        "replace/eb:Property.MimeType",
        "remove/ds:Signature/ds:Reference.attachment",
        "replace/mime/root/Content-Type/charset",
        "use/digest/sha1",
    } <= set(names)


def test_a_header_mutant_is_wrong_in_one_place_and_is_properly_protected(draft):
    draft, key = draft
    sound = facts(unpack(draft.compose().wire))
    changes = {n: c for n, c in draft_changes(draft).items() if "/eb:" in n and "wsu:" not in n}
    del changes["remove/eb:Messaging"]
    assert len(changes) > 60
    for name, change in changes.items():
        clear = decrypt(unpack(mutated(draft, change)), [key]).message
        assert verify(clear, ()).faults == [], name
        found = facts(clear)
        if name.startswith("replace"):
            assert sum(old != new for old, new in zip(sound, found, strict=True)) == 1, name
        else:  # what is left is the original without one run of facts
            gap = len(sound) - len(found)
            cuts = (sound[:at] + sound[at + gap :] for at in range(len(sound)))
            assert gap > 0, name
            assert found in cuts, name
    assert facts(unpack(draft.compose().wire)) == sound


def test_a_change_within_signed_info_is_signed_again(draft):
    draft, key = draft
    wire = mutated(draft, draft_changes(draft)["remove/ds:Signature/ds:Reference.attachment"])
    clear = decrypt(unpack(wire), [key]).message
    result = verify(clear, ())
    assert (result.faults, result.covers(clear.attachments[0])) == ([], False)
    assert read_units(clear.messaging)[0].message_id == draft.units[0].message_id


def test_a_field_mutant_changes_that_field_alone(draft):
    draft, _ = draft
    changes = draft_changes(draft)
    wire = mutated(draft, changes["remove/http/Content-Type/start"])
    assert ("start=" in wire.content_type, "type=" in wire.content_type) == (False, True)
    root = unpack(mutated(draft, changes["replace/mime/root/Content-Type/charset"])).root
    assert root.header("Content-Type") == 'application/soap+xml; charset="ISO-8859-1"'


def test_each_part_of_a_start_line_is_changed():
    assert start_line_changes(StartLine("POST", "/hub?user=a")) == {
        "replace/http/method": StartLine("PUT", "/hub?user=a"),
        "replace/http/path": StartLine("POST", "/other?user=a"),
        "remove/http/query/user": StartLine("POST", "/hub"),
        "replace/http/query/user": StartLine("POST", "/hub?user=other"),
    }
    statuses = {line.status for line in start_line_changes(StartLine(status=200)).values()}
    assert statuses == {202, 400, 500}


def test_a_sample_depends_on_its_seed_and_on_nothing_else():
    names = [f"mutant/{number}" for number in range(100)]
    choice = MutantChoice(sample=5)
    drawn = choice.of(names)
    assert len(drawn) == 5
    assert choice.of(choice.of(names[:30]) + choice.of(names[30:])) == drawn
    assert MutantChoice(sample=5, seed=1).of(names) != drawn
