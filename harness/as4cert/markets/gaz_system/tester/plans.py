"""From a scenario's words to what is asked for, by whom, and in which pattern."""

import re
from dataclasses import dataclass, replace
from datetime import UTC, datetime, time, timedelta

from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.profile.documents import Query
from as4cert.markets.gaz_system.target.settings import Account, GazSettings
from as4cert.profiles.profile import Effect
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

REQUEST, TEST = "measurement request", "test message"


@dataclass(frozen=True)
class RequestSpec:
    """Equal plans share one exchange in a run."""

    kind: str
    pattern: str
    query: Query | None = None
    rest: tuple[str, ...] = ()
    """The variations that are not about the query."""
    by_other_client: bool = False

    @property
    def effect(self) -> Effect:
        return "harmless" if self.kind == TEST else "business_documents"

    def __str__(self) -> str:
        subject = f" for {self.query.data_type}" if self.query else ""
        return "; ".join((f"a {self.kind}{subject}, by {self.pattern}", *self.rest))


def settings_of(tester: Tester) -> GazSettings:
    return tester.target.settings(GazSettings)


def service_of(tester: Tester, kind: str) -> tuple[str, str]:
    """With its action."""
    test = names.TEST_URIS[settings_of(tester).test_uris]
    return test if kind == TEST else (names.SERVICE, names.ACTION)


def ordinary(tester: Tester, role: str) -> RequestSpec:
    """The most lifelike message that may be sent here."""
    settings, consent = settings_of(tester), tester.consent
    fetchable = "sync" in settings.patterns or role == "client" or consent.permits("queue_changes")
    has_ids = settings.rights.ids_for(settings.rights.data_types[0])
    allowed = consent.permits("business_documents") and fetchable and has_ids
    return plan_of(tester, Stimulus(REQUEST if allowed else TEST), role)


def alternatives(tester: Tester, role: str) -> list[RequestSpec]:
    """A sound exchange of each agreed kind and pattern, as far as it can be planned."""
    settings, plans = settings_of(tester), []
    for kind, patterns in ((REQUEST, settings.patterns), (TEST, settings.test_patterns)):
        for pattern in (pattern for pattern in patterns if pattern != names.PUSH_BACK):
            try:
                plans.append(
                    plan_of(tester, Stimulus(kind, (f'its pattern is "{pattern}"',)), role)
                )
            except NotTested:
                continue
    return plans


def plan_of(tester: Tester, stimulus: Stimulus, role: str) -> RequestSpec:
    """`role` is the product's."""
    settings = settings_of(tester)
    is_test = stimulus.kind == TEST
    agreed = settings.test_patterns if is_test else settings.patterns
    pattern: str = next(p for p in ("sync", "push", "pushPull") if p in agreed)
    data_type, others = settings.rights.data_types[0], []
    for variation in stimulus.variations:
        if match := re.fullmatch(r'its pattern is "(\w+)"', variation):
            pattern = match[1]
        elif match := re.fullmatch(r'it asks for "(\w+)"', variation):
            data_type = match[1]
        else:
            others.append(variation)
    if pattern not in agreed:
        raise _not_agreed(role, f"The pattern {pattern}", "test_" * is_test + "patterns")
    if is_test:
        return RequestSpec(
            TEST, "push" if pattern == names.PUSH_BACK else pattern, None, tuple(others)
        )
    if data_type not in settings.rights.data_types:
        raise _not_agreed(role, f"The data type {data_type}", "rights.data_types")
    query, rest = sample_query(tester, settings, data_type), []
    for variation in others:
        changed = _changed(settings, query, variation)
        query = changed or query
        rest += [] if changed else [variation]
    return RequestSpec(REQUEST, pattern, query, tuple(rest))


def sample_query(tester: Tester, account: Account, data_type: str) -> Query:
    """One device and one day: the smallest request that still has rows."""
    ids = account.rights.ids_for(data_type)[:1]
    if not ids:
        key = "device_sets" if names.names_sets(data_type) else "devices"
        raise _unknown(f"ids for {data_type}", f"{key} under [gaz_system.rights]")
    day = settings_of(tester).sample.day or tester.began.date() - timedelta(days=2)
    start = datetime.combine(day, time(), UTC)
    # Not a whole day, which a limit of one day might just exclude.
    return Query(data_type, ids, start, start + timedelta(hours=23))


def _changed(settings: GazSettings, query: Query, variation: str) -> Query | None:
    rights, sla, sample = settings.rights, settings.sla, settings.sample
    if variation == "it lists the fields that the target names":
        if not sample.fields:
            raise NotTested("The target names no fields", "Set fields under [gaz_system.sample].")
        return replace(query, fields=sample.fields)
    if variation == "it also names an id that the client may not see":
        key = "forbidden_device_set" if names.names_sets(query.data_type) else "forbidden_device"
        if (forbidden := getattr(sample, key)) is None:
            raise _unknown("id that the client may not see", f"{key} under [gaz_system.sample]")
        if sla.max_ids == 1:  # two ids would be refused for their number
            return replace(query, ids=(forbidden,))
        return replace(query, ids=(*query.ids, forbidden))
    if variation == "it asks for a data type that the client may not see":
        for data_type in names.DATA_TYPES:
            if data_type not in rights.data_types and (ids := rights.ids_for(data_type)):
                return replace(query, data_type=data_type, ids=ids[:1])
        raise NotApplicable("The client may see every data type of its devices.")
    if variation == "it spans two days more than the client's SLA allows":
        if sla.max_days is None:
            raise _unknown("limit on the range", "max_days under [gaz_system.sla]")
        return replace(query, start=query.end - timedelta(sla.max_days + 2))
    if variation == "it names one id more than the client's SLA allows":
        permitted = rights.ids_for(query.data_type)
        if sla.max_ids is None or len(permitted) <= sla.max_ids:
            where = "max_ids under [gaz_system.sla], and list more ids than that under rights"
            raise _unknown("limit on the number of ids that can be exceeded", where)
        return replace(query, ids=permitted[: sla.max_ids + 1])
    return None


def _unknown(what: str, where: str) -> NotExercised:
    return NotExercised(f"The target names no {what}", f"Set {where}.")


def _not_agreed(role: str, what: str, key: str) -> Exception:
    """A client needs only what it has agreed. A server must have it all, if not for us."""
    if role == "client":
        return NotApplicable(f"{what} is not agreed for this client.")
    remedy = f"Have it set up, and add it to {key} under [gaz_system]."
    return NotExercised(f"{what} is not agreed for the client that the tester plays", remedy)
