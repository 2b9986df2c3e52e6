"""With no product, only what files and the DNS can settle is judged."""

from labs import make_lab, run

DNS_RULES = {"ECM-3.2-c", "ECM-3.3-b", "ECM-3.3-c"}


def test_nothing_about_traffic_passes_or_fails(tmp_path):
    make_lab(tmp_path, "receiver", profile="entsog")
    ran = run(tmp_path)
    assert (ran.status, ran.having("fail", "warn", "error")) == (3, set()), ran
    assert {key[0] for key in ran.having("pass") if ran.rules[key]["method"] != "file"} <= DNS_RULES
