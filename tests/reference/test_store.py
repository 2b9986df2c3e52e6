import base64
import random
from contextlib import closing

import pytest

from as4cert.ebms.blob import CHUNK, Blob
from as4cert.reference.msh.store import MshStore


@pytest.mark.parametrize("size", [0, CHUNK, 3 * CHUNK])
def test_a_delivery_of_any_size_outlasts_a_restart(tmp_path, size):
    content = random.Random(1).randbytes(size)
    payload = {"file_name": "a.edi", "properties": {"stored_as": "msh.sqlite"}}
    with closing(MshStore(tmp_path / "msh.sqlite")) as store:
        assert store.accept("m", "m", {"payloads": [payload | {"content": Blob(content)}]})
    with closing(MshStore(tmp_path / "msh.sqlite")) as store:
        [delivery] = store.events("m", "delivery")
    assert delivery == {"payloads": [payload | {"content": base64.b64encode(content).decode()}]}
