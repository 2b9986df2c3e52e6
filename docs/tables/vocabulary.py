"""Every step pattern in words, with an example, and every variation."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import groupby

from as4cert.extension import market_hooks, profile_names
from as4cert.profiles.registry import load_profile
from as4cert.profiles.variations.table import TABLE, Variation
from as4cert.suite.catalogue import load_catalogue
from as4cert.suite.vocabulary import definition_of, definitions, renderings, step_modules

Options = tuple[str, ...]

_TOKEN = re.compile(r"\(\?P<\w+>|\(\?:|\\.|\[(?:\\.|[^\]])+\]|\{[\d,]+\}|.")
_REPEAT = re.compile(r"[*+]|\{[\d,]+\}")
_LONGEST_CHOICE = 110
"""In characters. A longer one is shown as a list."""
_CHECKED = ("variation", "message_kind")
"""Groups whose words are looked up elsewhere."""
_SUBJECTS = {
    "Draft": "The message itself",
    "Originator": "Who the tester is as a sender",
    "Outgoing": "How the tester secures and sends its message",
    "Addressee": "Whom the product is to send to, and what",
    "Submission": "The order to the product, and how the tester answers",
    "CallChoices": "Which call the tester makes to a hub",
    "RequestSpec": "Which request is made",
    "QueryDraft": "What a measurement request asks for",
}


class PatternWords:
    """Turns regular expressions into words, and gathers their long choices as named lists."""

    def __init__(self) -> None:
        self.lists: dict[Options, str] = {}
        self._tokens: list[str] = []

    def of(self, pattern: str) -> str:
        step_modules()
        shared = import_module("as4cert_steps.words")
        for name in ("DEMAND", "NUMBER", "VALUES"):
            inner = getattr(shared, name).partition(">")[2]
            pattern = pattern.replace(inner, f"<{name.lower()}>)")
        return " | ".join(self.options_of(pattern))

    def options_of(self, pattern: str) -> Options:
        self._tokens = [*_TOKEN.findall(pattern), ")"]
        return self._options()

    def _options(self) -> Options:
        """Up to the end of the group."""
        options = [""]
        while (token := self._tokens.pop(0)) != ")":
            if token == "|":
                options.append("")
            else:
                options[-1] += self._item(token)
        return tuple(re.sub(r"(<\w+>)\1+", r"\1", option) for option in options)

    def _item(self, token: str) -> str:
        is_repeated = bool(_REPEAT.fullmatch(self._tokens[0]))
        options: Options = (token.removeprefix("\\"),)
        if token.startswith("("):
            name = token[4:-1]
            options = self._options()
            if name in _CHECKED or (name and options in (("<text>",), ("<number>",))):
                options = (f"<{name.replace('_', ' ')}>",)
            elif len(" | ".join(options)) > _LONGEST_CHOICE and len(options) > 3:
                options = (f"<{self.listed(name or 'subject', options)}>",)
            if _REPEAT.fullmatch(self._tokens[0]):
                first = _choice(options) if self._tokens.pop(0) != "*" else ""
                return f"{first}[{' | '.join(options)} ...]"
        elif token == "." and self._tokens[0].isdigit():
            pass  # as in TLS 1.3
        elif token == r"\d" and self._tokens[0] == "x":
            return "<digit>"
        elif token in (".", r"\w", r"\d", r"\S") or token.startswith("["):
            if is_repeated:
                self._tokens.pop(0)
            if is_repeated or not re.fullmatch(r"\[\w+\]", token):
                return "<number>" if token in (r"\d", "[1-9]") else "<text>"
            options = tuple(token[1:-1])
        if self._tokens[0] == "?":
            self._tokens.pop(0)
            return _optional(" | ".join(options))
        return _choice(options)

    def listed(self, name: str, options: Options) -> str:
        """The name of this list. Different lists of one name are numbered."""
        taken = sum(other.rstrip(" 0123456789") == name for other in self.lists.values())
        return self.lists.setdefault(options, f"{name} {taken + 1}" if taken else name)

    def lines(self) -> Iterator[str]:
        for options, name in self.lists.items():
            yield f"\n`<{name}>` is one of:\n"
            yield from (f"- `{option}`" for option in options)


def _choice(options: Options) -> str:
    return options[0] if len(options) == 1 else f"({' | '.join(options)})"


def _optional(words: str) -> str:
    """Its outer spaces stand outside the brackets, and a choice needs no second pair."""
    inner = re.sub(r"^\(([^()]+)\)$", r"\1", words.strip())
    return words.replace(words.strip(), f"[{inner}]")


def table(part: str) -> str:
    parts = {"demands": demands, "kinds": kinds, "steps": steps, "variations": variations}
    return "\n".join(parts[part]())


def demands() -> Iterator[str]:
    step_modules()
    inner = import_module("as4cert_steps.words").DEMAND.partition(">")[2].removesuffix(")")
    for option in PatternWords().options_of(inner):
        yield "- `" + re.sub(r'"<text>"\[.+', "<values>", option) + "`"


def kinds() -> Iterator[str]:
    for name in profile_names():
        yield f"- In {name}: " + ", ".join(f"`{kind}`" for kind in load_profile(name).kinds)


def examples() -> dict[int, str]:
    """The first use of each definition, by its id."""
    found: dict[int, str] = {}
    for rule in load_catalogue().values():
        for scenario in rule.scenarios:
            used = [step for row in renderings(rule, scenario) for step in row]
            for profile in sorted(scenario.profiles):
                for step in used:
                    definition = definition_of(profile, step.type, step.name)
                    found.setdefault(id(definition), f"{rule.id}: `{step.name}`")
    return found


def steps() -> Iterator[str]:
    used = examples()
    for profile in (None, *profile_names()):
        yield f"\n## Steps of `{profile}`" if profile else "## Common steps"
        for module, found in groupby(definitions(profile), lambda d: d.step_func.__module__):
            about, words = import_module(module).__doc__ or "", PatternWords()
            topic = module.rpartition(".")[2].replace("_", " ")
            yield f"\n### {profile or 'Common'}: {topic}\n\n{about.partition(chr(10))[0]}\n"
            for step in sorted(found, key=lambda d: ("given", "when", "then").index(str(d.type))):
                pattern, example = words.of(step.parser.name), used.get(id(step), "no rule yet")
                is_literal = example.endswith(f"`{pattern}`")
                shown = f" ({example.partition(':')[0]})" if is_literal else f"\\\n  In {example}"
                yield f"- **{str(step.type).title()}** `{pattern}`{shown}"
            yield from words.lines()


def variations() -> Iterator[str]:
    for profile in profile_names():
        market_hooks(profile, "tester")  # which adds its variations to the table
    for market in (None, *profile_names()):
        groups: dict[str, list[Variation]] = defaultdict(list)
        for entry in (entry for entry in TABLE if entry.market == market):
            groups[_subject(entry.subject)].append(entry)
        if groups:
            yield f"\n### Variations of `{market}`" if market else "### Common variations"
        words = PatternWords()
        for subject, entries in sorted(groups.items()):
            yield f"\n**{subject}**\n"
            yield from sorted(_variation(entry, words) for entry in entries)
        yield from words.lines()


def _subject(subject: type) -> str:
    known = (_SUBJECTS[base.__name__] for base in subject.__mro__ if base.__name__ in _SUBJECTS)
    return next(known, f"The {subject.__name__}")


def _variation(entry: Variation, words: PatternWords) -> str:
    def shown(name: str, choices: Iterable[str]) -> str:
        options = tuple(map(str, choices))
        is_long = len(" | ".join(options)) > _LONGEST_CHOICE
        return f"<{words.listed(name, options)}>" if is_long else _choice(options)

    text = entry.wording
    for name, choices in entry.choices.items():
        text = text.replace(f"<{name}>", shown(name, choices))
    notes = [f"Its control: `{entry.control}`."] if entry.control else []
    notes += ["A refusal in the TLS handshake counts."] if entry.in_tls else []
    return "\\\n  ".join([f"- `{text}`", *notes])
