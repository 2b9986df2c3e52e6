"""The defects that any market has, with the rules of this one that they break."""

from dataclasses import replace

from as4cert.markets.entsog.reference.changes import dual_stack, only_in
from as4cert.reference.changes import skips
from as4cert.reference.msh.defects import adopt

DEFECTS = [
    # Receiving
    adopt("refuses-bom", receiver="ENTSOG-2.2.3-b"),
    adopt("needs-pmode-attribute", receiver="ENTSOG-2.2.3.1-b"),
    adopt("refuses-message-properties", receiver="ENTSOG-2.2.3.1-c"),
    adopt("refuses-gzip", receiver="ENTSOG-2.2.3.3-a ENTSOG4-2.2.3.3-b"),
    adopt("refuses-prefix-lists", receiver="ENTSOG-2.2.6.2-a"),
    adopt("needs-aes256-gcm", receiver="ENTSOG-2.2.6.2-d"),
    adopt("test-service-takes-only-text", receiver="ENTSOG-2.3.7-a"),
    adopt("needs-conversation-id", receiver="ENTSOG-2.3.1.3-b"),
    adopt("refuses-named-mpc", receiver="ENTSOG-2.3.3-a ENTSOG-2.2.2-a"),
    adopt("needs-username-token", receiver="ENTSOG-4-c"),
    adopt("listens-on-ipv4-only", dual_stack, receiver="ENTSOG-2.2.7-a ENTSOG-2.3.5-a"),
    adopt("accepts-unsigned", receiver="ENTSOG-2.2.6.2-a ENTSOG4-2.4.1-a"),
    adopt("accepts-unencrypted", receiver="ENTSOG-2.2.6.2-a ENTSOG4-2.4.1-a"),
    adopt("accepts-changed-attachments", receiver="ENTSOG-2.2.3.3-c"),
    adopt("accepts-wrapped-header", receiver="ENTSOG-2.2.6.2-a"),
    adopt("accepts-any-role", receiver="ENTSOG-2.3.2-d"),
    adopt("delivers-test-messages", receiver="ENTSOG-2.3.7-b"),
    adopt("delivers-duplicates", receiver="ENTSOG-2.2.5-c"),
    # Answering
    adopt("no-synchronous-receipt", receiver="ENTSOG-2.2.5-a"),
    adopt("receipt-wrong-digest", receiver="ENTSOG-2.2.5-a"),
    adopt("receipt-soap-1.1", receiver="ENTSOG-4-a"),
    adopt("receipt-sha512-digests", receiver="ENTSOG-2.2.6.2-c ENTSOG4-2.2.6.2.2-a"),
    adopt("errors-as-bare-faults", receiver="ENTSOG-2.2.4-a"),
    adopt("keeps-errors-from-consumer", receiver="ENTSOG-2.2.4-b"),
    # Sending
    adopt("sends-utf-16", sender="ENTSOG-2.2.3-a"),
    adopt("sends-soap-1.1", sender="ENTSOG-4-a"),
    adopt("sends-pmode-attribute", sender="ENTSOG-2.3.2-b"),
    adopt("drops-message-properties", sender="ENTSOG-2.2.3.1-c"),
    adopt("sends-conversation-id", sender="ENTSOG-2.3.1.3-b"),
    adopt("sends-ref-to-message-id", sender="ENTSOG-2.3.1.3-a ENTSOG-2.2.1-b"),
    adopt("sends-default-role", sender="ENTSOG-2.3.1.2.3-a ENTSOG-2.3.1.2.4-a"),
    adopt("sends-untyped-party", sender="ENTSOG-2.3.1.1-a"),
    adopt("sends-test-as-service", sender="ENTSOG-2.3.1.2.1-b"),
    adopt("sends-on-sub-channel", sender="ENTSOG-2.3.3-a ENTSOG-4-c"),
    adopt("sends-body-content", sender="ENTSOG-2.2.3.2-a ENTSOG4-2.2.6.2.3-d ENTSOG4-2.2.6.2.3-c"),
    adopt("sends-external-payload", sender="ENTSOG-2.2.3.2-b"),
    adopt("labels-gzip-octet-stream", sender="ENTSOG4-2.2.3.3-b"),
    adopt("sends-uncompressed", sender="ENTSOG-2.2.3.3-a ENTSOG4-2.2.3.3-a"),
    adopt("sends-unencrypted", sender="ENTSOG-2.2.6.2-a ENTSOG4-2.4.1-a ENTSOG4-2.2.6.2.5-c"),
    adopt("sends-username-token", sender="ENTSOG-2.2.6.2-b"),
    adopt("encrypts-before-signing", sender="ENTSOG4-2.2.6.2.1-a"),
    adopt("sends-sha1-digests", sender="ENTSOG-2.2.6.2-c ENTSOG4-2.2.6.2.2-a"),
    adopt("encrypts-with-cbc", sender="ENTSOG-2.2.6.2-d"),
    # Transferring
    adopt("sends-by-put", sender="ENTSOG-2.2.1-a"),
    adopt("no-pull", sender="ENTSOG-2.2.2-a", receiver="ENTSOG-2.2.2-a"),
    adopt("retries-under-new-id", sender="ENTSOG-2.2.5-b"),
    replace(
        adopt("ignores-receipt-digests", sender="ENTSOG-2.2.5-f"),
        changes=(skips("digests", "agreed signer", of="answer"),),
    ),
    adopt("hides-missing-receipt", sender="ENTSOG-2.2.5-d"),
    adopt("hides-partner-errors", sender="ENTSOG-4-b"),
    adopt("calls-over-ipv6-only", dual_stack, sender="ENTSOG-2.2.7-a ENTSOG-2.2.7-b"),
    *only_in(
        "4.0",
        adopt("refuses-pki-path", receiver="ENTSOG4-2.2.6.2.3-f"),
        adopt("needs-kw-aes256", receiver="ENTSOG4-2.2.6.2.3-c"),
        adopt("wraps-with-aes256", sender="ENTSOG4-2.2.6.2.3-c ENTSOG4-2.2.6.2.3-b"),
        adopt("signs-with-x509v3", sender="ENTSOG4-2.2.6.2.3-f"),
        adopt("reuses-content-key", sender="ENTSOG4-2.2.6.2.3-h"),
    ),
]
