"""Whether a certificate is for the host we meant to reach (RFC 9525)."""

import ipaddress

from cryptography import x509

from as4cert.transport.errors import LocalError
from as4cert.transport.sockets import is_address


def ascii_name(host: str) -> str:
    try:
        return host.rstrip(".").encode("idna").decode("ascii").lower()
    except UnicodeError as error:
        raise LocalError(f'"{host}" is not a valid host name.') from error


def covers(certificate: x509.Certificate, host: str) -> bool:
    """Only subject alternative names count; the common name does not."""
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (
        x509.ExtensionNotFound,
        x509.DuplicateExtension,
        x509.UnsupportedGeneralNameType,
        ValueError,
    ):
        return False
    if is_address(host):
        address = ipaddress.ip_address(host.partition("%")[0])
        return address in names.get_values_for_type(x509.IPAddress)
    host = ascii_name(host)
    parent = host.partition(".")[2]
    # A wildcard stands for exactly one label, and never directly under a top-level domain.
    matching = {host, f"*.{parent}"} if "." in parent else {host}
    return any(n.lower().rstrip(".") in matching for n in names.get_values_for_type(x509.DNSName))
