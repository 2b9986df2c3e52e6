"""From a scenario's words to what is asked for, by whom, and in which pattern."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, time, timedelta

from as4cert.markets.gaz_system.profile import names
from as4cert.markets.gaz_system.profile.documents import Query
from as4cert.markets.gaz_system.target.settings import Account, GazSystemSettings, OtherClient
from as4cert.profiles.variations import take, variation
from as4cert.target.model import KeyFiles
from as4cert.tester.outcomes import NotApplicable, NotExercised, NotTested
from as4cert.tester.stimulus import Stimulus
from as4cert.tester.tester import Tester

REQUEST, TEST = names.REQUEST, names.PING
SECOND_CLIENT = "it comes from the second client"


@dataclass
class RequestSpec:
    kind: str
    pattern: str
    data_type: str
    by_second_client: bool = False
    query: Query | None = None
    rest: list[str] = field(default_factory=list)
    """The variations that are not about the query."""

    def __str__(self) -> str:
        subject = f" for {self.query.data_type}" if self.query else ""
        return "; ".join((f"a {self.kind}{subject}, by {self.pattern}", *self.rest))


@dataclass
class QueryDraft:
    settings: GazSystemSettings
    account: Account
    query: Query


def settings_of(tester: Tester) -> GazSystemSettings:
    return tester.target.settings(GazSystemSettings)


def service_of(tester: Tester, kind: str) -> tuple[str, str]:
    """With its action."""
    test = names.TEST_URIS[settings_of(tester).test_uris]
    return test if kind == TEST else (names.SERVICE, names.ACTION)


def ordinary(tester: Tester, role: str) -> Stimulus:
    settings, consent = settings_of(tester), tester.consent
    fetchable = "sync" in settings.patterns or role == "client" or consent.permits("queue_changes")
    has_ids = settings.rights.ids_for(settings.rights.data_types[0])
    allowed = consent.permits("business_documents") and fetchable and has_ids
    return Stimulus(REQUEST if allowed else TEST)


def alternatives(tester: Tester, role: str, unlike: RequestSpec) -> list[Stimulus]:
    """A sound exchange of each other agreed kind and pattern, as far as it can be planned."""
    settings, found = settings_of(tester), []
    for kind, patterns in ((REQUEST, settings.patterns), (TEST, settings.test_patterns)):
        for pattern in (pattern for pattern in patterns if pattern != names.PUSH_BACK):
            stimulus = Stimulus(kind, (f'its pattern is "{pattern}"',))
            with suppress(NotTested):
                found += [stimulus] if spec_of(tester, stimulus, role) != unlike else []
    return found


def each_kind(role: str) -> list[Stimulus]:
    """With these, a product in that role sends each kind of message in each pattern."""
    sync, pull, push = (f'its pattern is "{name}"' for name in ("sync", "pushPull", "push"))
    requests: list[tuple[str, ...]] = [
        (sync,),
        (pull,),
        ("it lists the fields that the target names",),
    ]
    requests += [(f'it asks for "{name}"',) for name in names.DATA_TYPES]
    if role == "server":
        push = f'its pattern is "{names.PUSH_BACK}"'
        forbidden = "it also names an id that the client may not see"
        requests += [(forbidden,), (pull, forbidden)]
    pings = [Stimulus(TEST, (pattern,)) for pattern in (sync, pull, push)]
    return [*(Stimulus(REQUEST, variations) for variations in requests), *pings]


def spec_of(tester: Tester, stimulus: Stimulus, role: str) -> RequestSpec:
    """`role` is the product's."""
    settings, is_test = settings_of(tester), stimulus.kind == TEST
    account = second_client(settings) if SECOND_CLIENT in stimulus.variations else settings
    agreed = settings.test_patterns if is_test else account.patterns
    usual = next(pattern for pattern in ("sync", "push", "pushPull") if pattern in agreed)
    spec = RequestSpec(stimulus.kind, usual, account.rights.data_types[0])
    spec.rest = take(spec, stimulus.variations)
    if spec.pattern not in agreed:
        raise _not_agreed(role, f"The pattern {spec.pattern}", "test_" * is_test + "patterns")
    if is_test:
        return replace(spec, pattern="push") if spec.pattern == names.PUSH_BACK else spec
    if spec.data_type not in account.rights.data_types:
        raise _not_agreed(role, f"The data type {spec.data_type}", "rights.data_types")
    draft = QueryDraft(settings, account, _sample_query(tester, account, spec.data_type))
    rest = take(draft, spec.rest)
    return replace(spec, query=draft.query, rest=rest)


def second_client(settings: GazSystemSettings) -> OtherClient:
    for other in settings.other_clients:
        if _has_key(other.sign) and _has_key(other.encrypt):
            return other
    remedy = "Add one, with its keys, as [[gaz_system.other_clients]]."
    raise NotExercised("The tester has no second client to play", remedy)


def _has_key(files: KeyFiles) -> bool:
    return files.key is not None or files.certificate.suffix.lower() in (".p12", ".pfx")


def _sample_query(tester: Tester, account: Account, data_type: str) -> Query:
    """One device and one day: the smallest request that still has rows."""
    ids = account.rights.ids_for(data_type)[:1]
    if not ids:
        key = "device_sets" if names.names_sets(data_type) else "devices"
        raise _unknown(f"ids for {data_type}", f"{key} under [gaz_system.rights]")
    day = settings_of(tester).sample.day or tester.began.date() - timedelta(days=2)
    start = datetime.combine(day, time(), UTC)
    # Not a whole day, which a limit of one day might just exclude.
    return Query(data_type, ids, start, start + timedelta(hours=23))


variation(
    'its pattern is "<name>"', RequestSpec, name=("sync", "push", "pushPull", names.PUSH_BACK)
)(lambda it, name: setattr(it, "pattern", name))
variation('it asks for "<type>"', RequestSpec, type=names.DATA_TYPES)(
    lambda it, name: setattr(it, "data_type", name)
)
variation(SECOND_CLIENT, RequestSpec)(lambda it: setattr(it, "by_second_client", True))


@variation("it lists the fields that the target names", QueryDraft)
def _fields(it: QueryDraft) -> None:
    if not it.settings.sample.fields:
        raise NotTested("The target names no fields", "Set fields under [gaz_system.sample].")
    it.query = replace(it.query, fields=it.settings.sample.fields)


@variation(
    "it <where> names an id that the client may not see", QueryDraft, where=("also", "first")
)
def _forbidden_id(it: QueryDraft, where: str) -> None:
    key = "forbidden_device_set" if names.names_sets(it.query.data_type) else "forbidden_device"
    if (forbidden := getattr(it.settings.sample, key)) is None:
        raise _unknown("id that the client may not see", f"{key} under [gaz_system.sample]")
    others = () if it.settings.sla.max_ids == 1 else it.query.ids  # or their number is the fault
    it.query = replace(
        it.query, ids=(*others, forbidden) if where == "also" else (forbidden, *others)
    )


@variation("it asks for a data type that the client may not see", QueryDraft)
def _forbidden_type(it: QueryDraft) -> None:
    rights = it.account.rights
    for data_type in names.DATA_TYPES:
        if data_type not in rights.data_types and (ids := rights.ids_for(data_type)):
            it.query = replace(it.query, data_type=data_type, ids=ids[:1])
            return
    raise NotApplicable("The client may see every data type of its devices.")


@variation("it spans two days more than the client's SLA allows", QueryDraft)
def _too_long(it: QueryDraft) -> None:
    if (days := it.settings.sla.max_days) is None:
        raise _unknown("limit on the range", "max_days under [gaz_system.sla]")
    it.query = replace(it.query, start=it.query.end - timedelta(days + 2))


@variation("it names one id more than the client's SLA allows", QueryDraft)
def _too_many(it: QueryDraft) -> None:
    permitted, most = it.settings.rights.ids_for(it.query.data_type), it.settings.sla.max_ids
    if most is None or len(permitted) <= most:
        where = "max_ids under [gaz_system.sla], and list more ids than that under rights"
        raise _unknown("limit on the number of ids that can be exceeded", where)
    it.query = replace(it.query, ids=permitted[: most + 1])


def _unknown(what: str, where: str) -> NotExercised:
    return NotExercised(f"The target names no {what}", f"Set {where}.")


def _not_agreed(role: str, what: str, key: str) -> Exception:
    """A client needs only what it has agreed. A server must have it all, if not for us."""
    if role == "client":
        return NotApplicable(f"{what} is not agreed for this client.")
    remedy = f"Have it set up, and add it to {key} under [gaz_system]."
    return NotExercised(f"{what} is not agreed for the client that the tester plays", remedy)
