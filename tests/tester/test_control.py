"""Where the markets differ in the one judge of acceptances and refusals."""

from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache

import pytest

from as4cert.ebms.blob import Blob
from as4cert.markets.gaz_system.reference.policy import ServiceRefusal
from as4cert.reference.changes import before
from as4cert.reference.clock import Clock
from as4cert.reference.defect import defect
from as4cert.reference.launch import launch
from as4cert.target.loading import load_target
from as4cert.tester import control, receiver
from as4cert.tester.answers import DROPPED, scripted_answer
from as4cert.tester.context import ScenarioContext
from as4cert.tester.outcomes import NotTested, Violation
from as4cert.tester.received import Received
from as4cert.tester.tester import new_tester
from as4cert.transport.client import send
from as4cert.transport.server import Drop, Server
from as4cert.transport.soap import headers_of, response_with
from as4cert.transport.tls import BROAD
from labs import make_lab, set_timeouts

ROLES = {"bdew": "receiver", "entsog": "receiver", "csire": "hub", "gaz-system": "server"}
FAULT = 'its ConversationId is "faulty"'
NO_CERTIFICATE = "it is sent without a TLS certificate"
ERROR = "EBMS:0004 with HTTP 400"


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    """The target of a market's reference, which runs from its first use on."""

    @cache
    def started(profile):
        path = make_lab(tmp_path_factory.mktemp(profile), ROLES[profile], profile=profile)
        set_timeouts(path, delivery=0.2)
        stack.enter_context(launch(target := load_target(path), [], Clock(speed=20)))
        return target

    with ExitStack() as stack:
        yield started


@contextmanager
def scripted(target, *answers, to_sound=None):
    """A server before the reference. It gives faulty messages these answers, and passes the
    others on. Yields a tester that has had its first exchange, and what has come since."""
    parties, came, script = new_tester(target).parties, [], list(answers)
    own = parties.own.keys["tls"]

    def handle(request, peer):
        body = Blob.adopt(request.body)
        received = Received.from_http(request, body, ())
        is_anonymous = target.profile != "gaz-system" and not peer.tls.peer_chain
        is_faulty = is_anonymous or b">faulty<" in body.read()
        if received.user_message:
            came.append("faulty" if is_faulty else "control")
        if words := script.pop(0) if is_faulty else to_sound:
            answer = scripted_answer(words, parties, parties.own, received)
            return response_with(answer.wire, answer.status) if answer.wire else Drop()
        url = "/".join(target.product.url.split("/")[:3]) + request.target
        tls = replace(BROAD, credential=own)
        reply = send(url, headers=headers_of(received.wire), body=body.open(), tls=tls).response
        wire = Received.from_http(reply, Blob.adopt(reply.body), ()).wire
        return response_with(wire, reply.status)

    tls = replace(target.market.tls, credential=own, client_auth="optional")
    with Server(["127.0.0.1"], 0, handle, tls=tls) as server:
        url = f"https://127.0.0.1:{server.port}/{target.product.url.split('/', 3)[3]}"
        product = target.product.model_copy(update={"url": url})
        tester = new_tester(target.model_copy(update={"product": product}))
        assert receiver.baseline(tester).accepted is (to_sound is None)
        came.clear()
        yield tester, came


def judged(tester, judge, *variations, **options):
    context = ScenarioContext(tester, "")
    context.exchanged(control.send_recorded(context, tester.ordinary().but(*variations)))
    try:
        judge(context, **options)
    except (Violation, NotTested) as ending:
        return "fail" if isinstance(ending, Violation) else "not-tested"
    return "pass"


ONCE, NEW_CONTROL = ["faulty"], ["faulty", "control"]
AGAIN = ["faulty", "control", "faulty"]


@pytest.mark.parametrize(
    ("profile", "answers", "verdict", "sent"),
    [
        # needs_fresh_control
        ("bdew", [ERROR], "pass", ONCE),
        ("entsog", [ERROR], "pass", ONCE),
        ("csire", [ERROR], "pass", ONCE),
        ("gaz-system", [ERROR], "pass", NEW_CONTROL),
        # is_settled
        ("bdew", ["HTTP 403", "HTTP 403"], "pass", AGAIN),
        ("bdew", ["HTTP 403", "a receipt"], "fail", AGAIN),
        ("entsog", ["HTTP 403", "HTTP 403"], "pass", AGAIN),
        ("csire", ["HTTP 403"], "pass", ONCE),
        ("gaz-system", ["HTTP 403"], "pass", NEW_CONTROL),
        # is_conclusive
        ("bdew", ["EBMS:0005 with HTTP 400"], "pass", ONCE),
        ("csire", ["EBMS:0005 with HTTP 400"], "not-tested", ONCE),
        ("bdew", ["HTTP 429", "HTTP 429"], "not-tested", AGAIN),
        ("csire", ["HTTP 429"], "not-tested", ONCE),
        ("gaz-system", ["HTTP 429"], "not-tested", NEW_CONTROL),
        # refused
        ("bdew", ["HTTP 202", "HTTP 202"], "not-tested", AGAIN),
        ("csire", ["HTTP 202", "HTTP 202"], "not-tested", AGAIN),
        ("gaz-system", ["HTTP 202"], "not-tested", NEW_CONTROL),
    ],
)
def test_what_a_refusal_needs(reference, profile, answers, verdict, sent):
    with scripted(reference(profile), *answers) as (tester, came):
        assert (judged(tester, control.judge_refused, FAULT), came) == (verdict, sent)


def test_in_gaz_system_a_faulty_request_is_refused_if_the_pulls_find_nothing(reference):
    pulled = 'its pattern is "pushPull"'
    with scripted(reference("gaz-system"), "HTTP 202") as (tester, came):
        assert (judged(tester, control.judge_refused, pulled, FAULT), came) == ("pass", NEW_CONTROL)


@pytest.mark.parametrize(
    ("profile", "answer", "verdict"),
    [
        ("bdew", "HTTP 500", "fail"),
        ("entsog", "HTTP 500", "fail"),
        ("csire", "HTTP 500", "not-tested"),
        ("csire", "HTTP 400", "fail"),
    ],
)
def test_only_a_hub_need_not_explain_what_is_no_refusal(reference, profile, answer, verdict):
    with scripted(reference(profile), answer, answer) as (tester, _):
        assert judged(tester, control.judge_refused, FAULT, with_error=True) == verdict


@pytest.mark.parametrize("profile", ["bdew", "entsog", "csire"])
@pytest.mark.parametrize(
    ("variations", "verdict"),
    [([NO_CERTIFICATE], "pass"), ([FAULT], "not-tested"), ([NO_CERTIFICATE, FAULT], "not-tested")],
)
def test_a_broken_connection_refuses_only_a_last_fault_in_tls(
    reference, profile, variations, verdict
):
    """The control gets an error page, which is enough only to show that it got through TLS."""
    with scripted(reference(profile), *[DROPPED] * 3, to_sound="HTTP 500") as (tester, _):
        assert judged(tester, control.judge_refused, *variations) == verdict


@pytest.mark.parametrize(
    ("profile", "verdict"), [("bdew", "fail"), ("csire", "fail"), ("gaz-system", "not-tested")]
)
def test_in_gaz_system_an_error_page_shows_no_rejection(reference, profile, verdict):
    with scripted(reference(profile), "HTTP 500", "HTTP 500") as (tester, _):
        assert judged(tester, control.judge_accepted, FAULT) == verdict


def test_in_the_field_an_err_for_a_further_data_type_may_mean_no_data(tmp_path):
    def no_alarms(request):
        if request.query.data_type == "ALRM_COR":
            raise ServiceRefusal("ERR0001", "There are no such data")

    lab = load_target(make_lab(tmp_path, "server", profile="gaz-system"))
    consent = lab.consent.model_copy(update={"business_documents": True, "requests_per_second": 99})
    pilot = lab.model_copy(update={"environment": "pilot", "consent": consent})
    with launch(lab, [defect("no-alarms", "", before("data", no_alarms, "service"))], Clock()):
        verdicts = [
            judged(new_tester(target), control.judge_accepted, 'it asks for "ALRM_COR"')
            for target in (lab, pilot)
        ]
    assert verdicts == ["fail", "not-tested"]
