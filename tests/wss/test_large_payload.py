import random
import tracemalloc

from as4cert.ebms.blob import Blob
from as4cert.ebms.limits import MIB
from as4cert.ebms.packaging import Wire, pack, unpack
from as4cert.ebms.payload import Payload, extract
from as4cert.wss import algorithms as alg
from as4cert.wss.decrypt import decrypt
from as4cert.wss.transforms import digest
from as4cert.wss.verify import verify
from ebms.samples import user_message
from wss.parties import encrypted, recipient, signed


def test_100_mb_go_through_a_round_trip_without_being_held_in_memory():
    # Noise, so that it is as large after compression as before.
    noise = random.Random(1).randbytes(MIB)
    content = Blob.collect(noise for _ in range(100))
    tracemalloc.start()
    try:
        wire = pack(encrypted(signed(user_message(Payload(content)))))
        received = unpack(Wire(wire.content_type, Blob.collect(wire.body.chunks())))
        clear = decrypt(received, [recipient()]).message
        state, [payload] = verify(clear).state, extract(clear)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert wire.body.size > 100 * MIB
    assert state == "valid"
    assert digest(alg.SHA256, payload.content.chunks()) == digest(alg.SHA256, content.chunks())
    assert peak < 20 * MIB
