"""The ways in which talking to a peer can fail."""

from as4cert.errors import As4certError


class TransportError(As4certError):
    """Something went wrong between us and a peer."""


class Unreachable(TransportError):
    """The name does not resolve, or no TCP connection came about."""


class HandshakeFailed(TransportError):
    """The TLS handshake ended in an alert or a close.

    `alert` names the alert that the peer sent, and is None if it sent none.
    """

    def __init__(self, message: str, alert: str | None = None) -> None:
        super().__init__(message)
        self.alert = alert


class PeerRejected(TransportError):
    """We refused the peer's certificate."""


class NoAnswer(TransportError):
    """The deadline passed."""


class ConnectionBroken(TransportError):
    """The peer closed or reset the connection too early, or spoke another protocol."""


class TooLarge(TransportError):
    """The peer sent more than the limits allow."""


class Malformed(TransportError):
    """Bytes that should be a TLS message are not one."""


class LocalError(As4certError):
    """We cannot do what was asked, such as use a suite or a port. Says nothing about a peer."""


class Proxied(LocalError):
    """What was asked cannot be done through a proxy."""
