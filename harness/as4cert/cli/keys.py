"""A key that is named on the command line."""

from pathlib import Path

from as4cert.pki.storage import load_credential
from as4cert.target.keys import secret_from
from as4cert.wss.credential import Credential


def credential_from(key: Path, certificate: Path | None, password_env: str | None) -> Credential:
    """By default the certificate is in the key's own file, or in the .pem beside a .key."""
    beside = key.with_suffix(".pem")
    default = beside if key.suffix == ".key" and beside.exists() else key
    password = secret_from(password_env) if password_env else None
    return load_credential(certificate or default, key, password)
