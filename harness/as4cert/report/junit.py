"""junit.xml: one test case for each rule and role."""

from itertools import groupby

from lxml import etree

from as4cert.report.document import Json
from as4cert.suite.verdicts import plain

# A warning or a waived failure must not break a build,
# and a declaration must not look like a passed test.
_ELEMENTS = {
    "fail": "failure",
    "error": "error",
    **dict.fromkeys(("warn", "attested", "not-tested", "not-applicable"), "skipped"),
}


def junit_xml(report: Json) -> bytes:
    root = etree.Element("testsuites", name="as4cert")
    rules = sorted(report["rules"], key=_suite_name)
    for name, members in groupby(rules, _suite_name):
        suite = etree.SubElement(root, "testsuite", name=name)
        properties = etree.SubElement(suite, "properties")
        etree.SubElement(properties, "property", name="format", value=str(report["format"]))
        for rule in members:
            _add_case(suite, rule)
        _count(suite)
    _count(root)
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _suite_name(rule: Json) -> str:
    return f"{rule['profile']}.{rule['role']}"


def _add_case(suite: etree._Element, rule: Json) -> None:
    seconds = sum(scenario["seconds"] for scenario in rule["scenarios"])
    name = f"{rule['id']} {rule['statement']}"
    case = etree.SubElement(suite, "testcase", classname=_suite_name(rule), name=name)
    case.set("time", f"{seconds:.3f}")
    if kind := "skipped" if rule["waived"] else _ELEMENTS.get(rule["verdict"]):
        message = plain(f"{rule['verdict']}{' (waived)' * rule['waived']}: {rule['reason']}")
        etree.SubElement(case, kind, message=message).text = "\n".join(
            plain(f"{s['verdict']}: {s['name']}. {s['reason']}") for s in rule["scenarios"]
        )


def _count(element: etree._Element) -> None:
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        element.set(attribute, str(len(element.findall(f".//{tag}"))))
