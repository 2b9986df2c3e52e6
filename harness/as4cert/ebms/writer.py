"""Values to a SOAP envelope with eb:Messaging."""

from collections.abc import Sequence
from copy import deepcopy

from as4cert.ebms.header import ErrorSignal, PullRequest, Receipt, Typed, Unit, UserMessage
from as4cert.ebms.xml import NAMESPACES, SOAP12, Element, add, new, parse


def write_envelope(units: Sequence[Unit], soap: str = SOAP12) -> Element:
    s = "S12" if soap == SOAP12 else "S11"
    # Parsed, not built, so that the tree canonicalises like one that was received.
    envelope = parse(f'<{s}:Envelope xmlns:{s}="{NAMESPACES[s]}"/>'.encode())
    understand = "true" if soap == SOAP12 else "1"
    header = add(envelope, f"{s}:Header")
    messaging = add(header, "eb:Messaging", None, {f"{s}:mustUnderstand": understand})
    # The schema puts signals first.
    for unit in sorted(units, key=lambda unit: isinstance(unit, UserMessage)):
        messaging.append(write_unit(unit))
    body = add(envelope, f"{s}:Body")
    # Core 6.6: an error goes with a SOAP Fault unless it is a warning.
    errors = [e for unit in units if isinstance(unit, ErrorSignal) for e in unit.errors]
    if failure := next((e for e in errors if e.severity != "warning"), None):
        body.append(_fault(soap, failure.short_description or failure.error_code))
    return envelope


def write_unit(unit: Unit) -> Element:
    if isinstance(unit, UserMessage):
        return _user_message(unit)
    signal = new("eb:SignalMessage")
    _add_info(signal, unit)
    if isinstance(unit, PullRequest):
        add(signal, "eb:PullRequest", None, {"mpc": unit.mpc})
    elif isinstance(unit, Receipt):
        add(signal, "eb:Receipt").extend(deepcopy(element) for element in unit.content)
    elif isinstance(unit, ErrorSignal):
        _add_errors(signal, unit)
    return signal


def _add_info(parent: Element, unit: Unit) -> None:
    info = add(parent, "eb:MessageInfo")
    add(info, "eb:Timestamp", unit.timestamp)
    add(info, "eb:MessageId", unit.message_id)
    if unit.ref_to_message_id is not None:
        add(info, "eb:RefToMessageId", unit.ref_to_message_id)


def _user_message(message: UserMessage) -> Element:
    unit = new("eb:UserMessage", None, {"mpc": message.mpc})
    _add_info(unit, message)
    parties = add(unit, "eb:PartyInfo")
    for name, party in (("eb:From", message.sender), ("eb:To", message.receiver)):
        element = add(parties, name)
        for party_id in party.ids:
            _add_typed(element, "eb:PartyId", party_id)
        add(element, "eb:Role", party.role)
    collaboration = add(unit, "eb:CollaborationInfo")
    if message.agreement:
        attributes = {"type": message.agreement.type, "pmode": message.pmode}
        add(collaboration, "eb:AgreementRef", message.agreement.value, attributes)
    _add_typed(collaboration, "eb:Service", message.service)
    add(collaboration, "eb:Action", message.action)
    add(collaboration, "eb:ConversationId", message.conversation_id)
    _add_properties(unit, "eb:MessageProperties", message.properties)
    if message.parts:
        payloads = add(unit, "eb:PayloadInfo")
        for part in message.parts:
            info = add(payloads, "eb:PartInfo", None, {"href": part.href})
            if part.schema:
                add(info, "eb:Schema", None, dict(part.schema))
            _add_properties(info, "eb:PartProperties", part.properties)
    return unit


def _add_typed(parent: Element, name: str, typed: Typed) -> None:
    add(parent, name, typed.value, {"type": typed.type})


def _add_properties(parent: Element, name: str, properties: dict[str, str]) -> None:
    if properties:
        element = add(parent, name)
        for key, value in properties.items():
            add(element, "eb:Property", value, {"name": key})


def _add_errors(signal: Element, unit: ErrorSignal) -> None:
    for error in unit.errors:
        attributes = {
            "errorCode": error.error_code,
            "severity": error.severity,
            "shortDescription": error.short_description,
            "category": error.category,
            "refToMessageInError": error.ref_to_message_in_error,
        }
        element = add(signal, "eb:Error", None, attributes)
        if error.description:
            add(element, "eb:Description", error.description, {"xml:lang": "en"})
        if error.detail:
            add(element, "eb:ErrorDetail", " ".join(error.detail.split()))


def _fault(soap: str, reason: str) -> Element:
    if soap == SOAP12:
        fault = new("S12:Fault")
        add(add(fault, "S12:Code"), "S12:Value", "S12:Sender")
        add(add(fault, "S12:Reason"), "S12:Text", reason, {"xml:lang": "en"})
    else:
        fault = new("S11:Fault")
        add(fault, "faultcode", "S11:Client")
        add(fault, "faultstring", reason)
    return fault
