"""A folder of TSKB schemas, which only the user has."""

import threading
from pathlib import Path

from lxml import etree

from as4cert.ebms import xml
from as4cert.errors import UsageError


class Schemas:
    """Each file is compiled when its namespace is first met, so an incomplete set still serves."""

    def __init__(self, folder: Path) -> None:
        self._files: dict[str, Path] = {}
        self._compiled: dict[str, etree.XMLSchema] = {}
        self._lock = threading.Lock()  # a validator keeps its error log
        for path in sorted(folder.rglob("*.[xX][sS][dD]")):
            self._files.setdefault(_read(path).getroot().get("targetNamespace", ""), path)
        if not self._files:
            problem = f"{folder} is no folder with .xsd files. Name that of the TSKB schemas"
            raise UsageError(problem)

    def faults(self, document: xml.Element) -> list[str] | None:
        """Why the document is not valid; None if there is no schema for its namespace."""
        namespace = etree.QName(document).namespace or ""
        if namespace not in self._files:
            return None
        with self._lock:
            if namespace not in self._compiled:
                self._compiled[namespace] = _compile(self._files[namespace])
            schema = self._compiled[namespace]
            valid = schema.validate(document)
            return [] if valid else [entry.message[:300] for entry in schema.error_log][:3]


def _read(path: Path) -> "etree._ElementTree":
    try:
        return etree.parse(path, etree.XMLParser(resolve_entities=False, no_network=True))
    except (OSError, etree.XMLSyntaxError) as error:
        raise UsageError(f"the schema {path} cannot be read: {error}. Mend or remove it") from error


def _compile(path: Path) -> etree.XMLSchema:
    try:
        return etree.XMLSchema(_read(path))
    except etree.XMLSchemaParseError as error:
        raise UsageError(
            f"the schema {path} does not compile: {error}. Are the files that it imports there?"
        ) from error
