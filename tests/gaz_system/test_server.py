"""The reference server, as a partner who develops against it meets it."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

from as4cert.ebms.header import PullRequest
from as4cert.markets.gaz_system.profile import documents, messages, names
from as4cert.markets.gaz_system.tester.initiator import initiator_of
from as4cert.markets.gaz_system.tester.request_spec import (
    REQUEST,
    SECOND_CLIENT,
    settings_of,
    spec_of,
)
from as4cert.profiles.variations import vary
from as4cert.reference.clock import Clock
from as4cert.reference.launch import launch
from as4cert.target.loading import load_target
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import new_tester
from labs import edit


@contextmanager
def served(target_file):
    target = load_target(target_file)
    with launch(target, [], Clock()), new_tester(target) as tester:
        yield tester


def ask(tester, *variations, other=False, **query):
    outgoing = tester.prepare(Stimulus(REQUEST, (SECOND_CLIENT,) if other else ()))
    usual = spec_of(tester, Stimulus(REQUEST), "server").query
    outgoing.draft.payloads = [documents.request(replace(usual, **query))]
    vary(outgoing, *variations)
    return tester.exchange(outgoing)


def send(tester, unit, *payloads):
    author = settings_of(tester).algorithms.author(tester.keys.tester["sign"])
    draft = author.draft(unit, tester.keys.product_encryption, payloads)
    return initiator_of(tester).send(draft, Stimulus(REQUEST))


def push(tester):
    parties = tester.parties.own.party, tester.target.market.party(tester.target.product.party_id)
    header = messages.opening(names.SERVICE, names.ACTION, *parties, "klient1", "pushPull")
    assert (
        send(
            tester, header, documents.request(spec_of(tester, Stimulus(REQUEST), "server").query)
        ).status
        == 202
    )
    return header.message_id


def pull(tester):
    received = send(tester, PullRequest(mpc=names.channel("klient1"))).received
    user = received.user_message
    return user.ref_to_message_id if user else received.errors[0].error_code


def test_results_survive_a_restart_and_each_is_pulled_once(target_file):
    with served(target_file) as tester:
        asked = [push(tester) for _ in range(3)]
    with served(target_file) as tester, ThreadPoolExecutor(4) as pool:
        assert pull(tester) == asked[0]
        pulled = list(pool.map(pull, [tester] * 4))
    assert sorted(pulled) == sorted([*asked[1:], "EBMS:0006", "EBMS:0006"])


def test_a_result_waits_for_its_delay(target_file):
    edit(target_file, "# result_delay = 5", "result_delay = 600")
    with served(target_file) as tester:
        push(tester)
        assert pull(tester) == "EBMS:0006"


def test_each_client_has_its_own_rights_limits_and_format(target_file):
    edit(target_file, r"max_requests = 3, period = 10 }", "max_requests = 2 }\ncsv.separator = ','")
    edit(target_file, r'"ALRM_COR", ', "")
    with served(target_file) as tester:
        assert ask(tester, ids=("1900",)).result_code == "ERR0002"
        assert ask(tester, data_type="ALRM_COR").result_code == "ERR0002"
        assert ask(tester, other=True).result_code == "ERR0002"
        others = [ask(tester, other=True, ids=("1900",), data_type="ALRM_COR") for _ in range(3)]
        own = ask(tester, ids=("1001", "1002", "1003"))
    assert [exchange.result_code for exchange in others] == ["OK", "OK", "ERR0003"]
    assert others[0].answer.data_file.content.read().startswith(b"_KEY,ID,")
    assert own.answer.data_file.content.read().startswith(b"_KEY;ID;")


def test_a_bad_request_is_told_what_is_wrong(target_file):
    edit(target_file, "max_days = 31", "")
    sets = 'it has an XML part that sets "{}"'.format
    with served(target_file) as tester:
        for variation, words in [
            (sets("dateFrom=0001-01-01T00:00:00+14:00"), "ERR0001 (A date cannot be used"),
            (sets("dateTo=1999-01-01T00:00:00"), "ERR0001 (dateTo lies before"),
            (sets("dateTo=9999-01-01T00:00:00"), "ERR0005"),
            ('it has an XML part with the Content-ID "request"', "ERR0001 (A request has one"),
            ('its AgreementRef is "urn:example:other"', "tpa/klient1/sync"),
            ('its From role is "urn:example:other"', "MeasurementAPI/role/from"),
            ("it is not compressed", "must be compressed"),
        ]:
            assert words in str(ask(tester, variation))
        assert "ERR0004 (The fields of ARCH_COR are" in str(ask(tester, fields=("COLOUR",)))
        assert ask(tester, 'its SOAP version is "1.1"').result_code == "OK"
