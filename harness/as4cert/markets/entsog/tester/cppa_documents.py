"""The configuration documents that a target names or a product exports, each read once."""

from dataclasses import dataclass
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding

from as4cert.markets.entsog.profile.cppa.document import CppaDocument, load_document
from as4cert.markets.entsog.profile.cppa.tables import Row, load_table
from as4cert.markets.entsog.target.origin import is_lab_document, without_lab_rows
from as4cert.markets.entsog.target.settings import EntsogSettings
from as4cert.markets.entsog.tester.exported import export
from as4cert.markets.entsog.tester.findings import ANY_PARTY
from as4cert.tester.outcomes import NotApplicable, NotTested
from as4cert.tester.tester import Tester


def written_by_init(what: str, key: str) -> NotTested:
    return NotTested(
        f"The target names only the {what} that `as4cert init` wrote, and the product was not seen"
        " to use that",
        f"Name the product's own as {key} under [entsog], or have the driver answer the operation"
        " documents. If the product keeps no such documents, remove the key.",
    )


@dataclass(frozen=True)
class CppaDocuments:
    tester: Tester

    def documents(self, *kinds: str) -> list[CppaDocument]:
        """`kinds` are CPP and CPA."""
        named = [(path, kind) for kind in kinds for path in self._paths(kind.lower())]
        return [self._document(*entry) for entry in dict.fromkeys(named)]

    def own(self, documents: list[CppaDocument]) -> list[CppaDocument]:
        """Without those of `init`, which say nothing of a product that does not run on them."""
        found = [d for d in documents if self._is_adopted(d.path) or not is_lab_document(d)]
        if documents and not found:
            kinds = list(dict.fromkeys(document.kind for document in documents))
            raise written_by_init(" and ".join(f"{k}s" for k in kinds), " and ".join(kinds).lower())
        return found

    def exports_certificate(self, certificate: x509.Certificate) -> bool:
        exported = (
            self._document(p, k.upper()) for k, p in self._exported() if k in ("cpp", "cpa")
        )
        return any(certificate.public_bytes(Encoding.DER) in d.certificates for d in exported)

    def path_of(self, table: str) -> Path | None:
        """The product's own table takes the place of that of `init`."""
        paths = self._paths(table.replace(" ", "_"))
        return next(
            (path for path in paths if self._own_rows(path, table)), next(iter(paths), None)
        )

    def rows(self, name: str) -> list[Row]:
        """Whoever wrote them."""
        return self._rows(path, name) if (path := self.path_of(name)) else []

    def table(self, name: str) -> list[Row] | None:
        """None if there is no such table, or only that of `init`."""
        if (path := self.path_of(name)) is None:
            return None
        return self._own_rows(path, name) or (None if self._rows(path, name) else [])

    def needed_table(self, name: str) -> list[Row]:
        rows = self.table(name)
        if rows is None and self.path_of(name):
            raise written_by_init(name, name.replace(" ", "_"))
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

    def _named(self) -> list[tuple[str, Path]]:
        return self.tester.target.settings(EntsogSettings).documents()

    def _exported(self) -> list[tuple[str, Path]]:
        named = (path for _, path in self._named())
        return self.tester.once("exported documents", lambda: export(self.tester, named))

    def _paths(self, key: str) -> list[Path]:
        return [path for kind, path in (*self._named(), *self._exported()) if kind == key]

    def _is_adopted(self, path: Path) -> bool:
        """The product exports it, or the user asks about this very file."""
        is_asked = self.tester.target.product.party_id == ANY_PARTY
        return is_asked or any(path == exported for _, exported in self._exported())

    def _rows(self, path: Path, name: str) -> list[Row]:
        return self.tester.once(("table", name, path), lambda: load_table(path, name))

    def _own_rows(self, path: Path, name: str) -> list[Row]:
        rows = self._rows(path, name)
        return rows if self._is_adopted(path) else without_lab_rows(path, rows)

    def _document(self, path: Path, kind: str) -> CppaDocument:
        return self.tester.once(("document", path), lambda: load_document(path, kind))
