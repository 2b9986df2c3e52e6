"""The environments of a product, for markets that demand their separation.

A market's `Settings` takes these keys in by deriving from `Environments`.
"""

from typing import Annotated, Literal

from as4cert.target.model import Files, KeyFiles, List, Table, Text, Url, Word


class Environment(Table):
    kind: Annotated[Literal["production", "certification", "pilot", "test"], Word]
    """What the environment is for."""
    endpoints: Annotated[tuple[Url, ...], List] = ()
    """Where this environment's own systems are reached, or call from."""
    tls_server: Files = ()
    """Certificates that serve only to authenticate a TLS server."""
    certificates: Files = ()
    """All others: TLS client, signing and encryption."""
    components: dict[str, Text] = {}  # noqa: RUF012 - pydantic copies it
    """The version of each component, by name."""


class Environments(Table):
    environments: tuple[Environment, ...] = ()
    """Each environment of the product, for the rules on keeping them apart."""
    other_environment: KeyFiles | None = None
    """A TLS key and certificate that the tester's party uses in another environment."""
