"""The driver operation `documents`: the configuration documents that a product runs on."""

import re
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from pydantic import Base64Bytes, BaseModel, Field, ValidationError

from as4cert.files import read_bytes
from as4cert.tester.drivers.protocol import Unsupported
from as4cert.tester.outcomes import DriverError
from as4cert.tester.tester import Tester


class ExportedDocument(BaseModel):
    kind: Literal["cpp", "cpa", "party_list", "delegation_table", "mapping_table"]
    name: str = ""
    content: Base64Bytes


class DocumentsAnswer(BaseModel):
    documents: list[ExportedDocument] = Field(default=[], max_length=200)


def export(tester: Tester, named: Iterable[Path]) -> list[tuple[str, Path]]:
    """Each with its kind. One that equals a file of the target goes under that file's name."""
    try:
        answer = tester.driver.call("documents")
    except (Unsupported, DriverError):  # a driver may well fail on an operation that is new to it
        return []
    try:
        documents = DocumentsAnswer.model_validate(answer.model_extra or {}).documents
    except ValidationError as error:
        first = error.errors()[0]
        problem = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
        raise tester.driver.fault(f"gave no valid answer to documents: {problem}") from error
    files = {read_bytes(path): path for path in named}
    folder = Path(tester.resources.enter_context(tempfile.TemporaryDirectory(prefix="as4cert-")))
    for number, document in enumerate(documents, 1):
        if document.content not in files:
            name = re.sub(r"[^\w.-]", "_", document.name[-80:], flags=re.ASCII) or document.kind
            files[document.content] = folder / f"{number}-{name}"
            files[document.content].write_bytes(document.content)
    return [(document.kind, files[document.content]) for document in documents]
