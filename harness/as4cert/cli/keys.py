"""A key that is named on the command line."""

from pathlib import Path

from as4cert.target.keys import credential_from
from as4cert.target.model import KeyFiles
from as4cert.wss.credential import Credential


def named_key(key: Path, certificate: Path | None, password_env: str | None) -> Credential:
    """By default the certificate is in the key's own file, or in the .pem beside a .key."""
    if certificate is None and key.suffix == ".key" and key.with_suffix(".pem").exists():
        certificate = key.with_suffix(".pem")
    # Unvalidated: these paths are the shell's, and not relative to a target file.
    return credential_from(
        KeyFiles.model_construct(certificate=certificate or key, key=key, password_env=password_env)
    )
