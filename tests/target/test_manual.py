"""The samples of docs/target.md."""

import re
from pathlib import Path

from as4cert.suite.selection import check_declarations
from as4cert.target.loading import load_target

PAGE = Path(__file__).parents[2] / "docs" / "target.md"


def test_the_samples_together_are_a_target(tmp_path):
    samples = re.findall(r"```toml\n(.+?)```", PAGE.read_text("utf-8"), re.DOTALL)
    (tmp_path / "target.toml").write_text("\n".join(samples))
    target = load_target(tmp_path)
    assert (target.consent.business_documents, len(target.declarations)) == (True, 1)
    assert check_declarations(target) == []
