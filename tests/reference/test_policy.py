"""Every market's reference can be changed in the same ways."""

import pytest

from as4cert.ebms.codes import MessageError
from as4cert.reference.changes import makes, refuses, skips
from as4cert.reference.launch import reference_hooks
from as4cert.reference.pipeline import Pipeline
from as4cert.target.loading import load_target
from labs import make_lab


@pytest.mark.parametrize("profile", ["bdew", "csire", "entsog", "gaz-system"])
def test_a_change_must_name_a_pipeline_a_check_and_a_kind_that_exist(tmp_path, profile):
    policy = reference_hooks(profile).policy(load_target(make_lab(tmp_path, profile=profile)))
    skips("signature")(policy)
    skips("signature", of="answer")(policy)
    skips("dates", of="signer")(policy)
    skips("dates", of="server")(policy)
    makes("error", "it is not signed")(policy)
    for misspelt in (skips("signatur"), skips("signature", of="answers"), makes("eror")):
        with pytest.raises(KeyError):
            misspelt(policy)


def test_a_refusal_comes_after_the_checks_and_before_the_delivery(tmp_path):
    policy, seen = reference_hooks("bdew").policy(load_target(make_lab(tmp_path))), []
    checks = {name: lambda _, name=name: seen.append(name) for name in ("signed", "delivery")}
    policy.checks["inbound"] = Pipeline(checks, acts_at="delivery")
    refuses(lambda subject: subject == "unwanted")(policy)
    with pytest.raises(MessageError):
        policy.checks["inbound"].run("unwanted")
    assert seen == ["signed"]
    policy.checks["inbound"].run("wanted")
    assert seen == ["signed", "signed", "delivery"]
