"""The configuration documents that a target names, each read once."""

from dataclasses import dataclass
from pathlib import Path

from as4cert.markets.entsog.profile.cppa.document import CppaDocument, load_document
from as4cert.markets.entsog.profile.cppa.tables import Row, load_table
from as4cert.markets.entsog.target.settings import EntsogSettings
from as4cert.tester.outcomes import NotApplicable
from as4cert.tester.tester import Tester


@dataclass(frozen=True)
class CppaDocuments:
    tester: Tester

    def documents(self, *kinds: str) -> list[CppaDocument]:
        """`kinds` are CPP and CPA."""
        settings = self.tester.target.settings(EntsogSettings)
        named = [(path, kind) for kind in kinds for path in getattr(settings, kind.lower())]
        return [self._document(*entry) for entry in dict.fromkeys(named)]

    def path_of(self, table: str) -> Path | None:
        settings = self.tester.target.settings(EntsogSettings)
        path: Path | None = getattr(settings, table.replace(" ", "_"))
        return path

    def table(self, name: str) -> list[Row] | None:
        """None if the target names no such table."""
        path = self.path_of(name)
        return self.tester.once(("table", name), lambda: load_table(path, name)) if path else None

    def needed_table(self, name: str) -> list[Row]:
        rows = self.table(name)
        if not rows:
            raise NotApplicable(f"No {name} is named." if rows is None else f"The {name} is empty.")
        return rows

    def environments(self, cpp: CppaDocument) -> list[str]:
        """What the document says of it, and what the party list says."""
        listed = [
            environment.lower()
            for row in self.table("party list") or ()
            for profile, environment in row.entries("profiles")
            if profile == cpp.identifier and row["eic"] in cpp.party_ids and environment
        ]
        return [*filter(None, [cpp.environment]), *listed]

    def _document(self, path: Path, kind: str) -> CppaDocument:
        return self.tester.once(("document", path), lambda: load_document(path, kind))
