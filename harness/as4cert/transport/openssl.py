"""Settings as OpenSSL contexts. Every use of pyOpenSSL's private bindings is in this module.

Nothing is left to OpenSSL's defaults, because they differ from one machine to the next.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, cast

from asn1crypto import algos, pem
from OpenSSL import SSL

from as4cert.transport import ffdhe
from as4cert.transport.codec import Content
from as4cert.transport.errors import LocalError
from as4cert.transport.registry import (
    EXTENSIONS,
    SUITES,
    TLS10,
    TLS11,
    TLS12,
    TLS13,
    VERSIONS,
    is_tls13_group,
    is_tls13_suite,
)
from as4cert.transport.tls import TlsSettings
from as4cert.transport.watcher import Watcher
from as4cert.wss.credential import Credential

_lib: Any = vars(SSL)["_lib"]
_ffi: Any = vars(SSL)["_ffi"]

# From ssl.h and x509_vfy.h; pyOpenSSL has no names for these.
_OP_NO_EXTENDED_MASTER_SECRET = 1 << 0
_OP_ALLOW_CLIENT_RENEGOTIATION = 1 << 8
_OP_ALLOW_NO_DHE_KEX = 1 << 10
_OP_NO_ENCRYPT_THEN_MAC = 1 << 19
_OP_NO_CERTIFICATE_COMPRESSION = 1 << 33 | 1 << 34
_CERT_REJECTED = 28  # becomes the alert bad_certificate

_VERSION_OFF = {
    TLS10: SSL.OP_NO_TLSv1,
    TLS11: SSL.OP_NO_TLSv1_1,
    TLS12: SSL.OP_NO_TLSv1_2,
    TLS13: SSL.OP_NO_TLSv1_3,
}
_CLIENT_AUTH = {
    "none": SSL.VERIFY_NONE,
    "optional": SSL.VERIFY_PEER,
    "required": SSL.VERIFY_PEER | SSL.VERIFY_FAIL_IF_NO_PEER_CERT,
}


def connection(settings: TlsSettings, watcher: Watcher, *, server: bool) -> SSL.Connection:
    """A connection that reads from and writes to memory. Raises LocalError for bad settings."""
    made = SSL.Connection(context(settings, server=server))
    made.set_app_data(watcher)
    if server:
        made.set_accept_state()
    else:
        made.set_connect_state()
    return made


def context(settings: TlsSettings, *, server: bool) -> SSL.Context:
    # The watcher does the verifying, so settings that differ only in that share a context.
    return _context(replace(settings, verify=None, check_name=True), server)


def suite_name(openssl_name: str) -> str:
    return next((k for k, v in _openssl_names().items() if v == openssl_name), openssl_name)


@lru_cache(maxsize=256)
def _context(settings: TlsSettings, server: bool) -> SSL.Context:
    made = SSL.Context(SSL.TLS_METHOD)
    _set_suites(made, settings.suites)
    _set_versions(made, settings)
    _set_groups(made, settings.groups)
    _set_list(made, _lib.SSL_CTX_set1_sigalgs_list, "signature schemes", settings.schemes)
    _set_options(made, settings, server)
    if settings.credential:
        _set_credential(made, settings.credential)
    if server and any("_DHE_" in suite or "_DH_anon_" in suite for suite in settings.suites):
        _set_dh_group(made, settings.groups)
    made.set_app_data([_add_extension(made, *e, server) for e in settings.extra_extensions])
    mode = _CLIENT_AUTH[settings.client_auth] if server else SSL.VERIFY_PEER
    _lib.SSL_CTX_set_verify(made._context, mode, _on_verify)
    _lib.SSL_CTX_set_msg_callback(made._context, _on_message)
    return made


@cache
def _openssl_names() -> dict[str, str]:
    """OpenSSL's own name for each suite that it has."""
    blank = SSL.Connection(SSL.Context(SSL.TLS_METHOD))
    found = {
        name: _lib.SSL_CIPHER_find(blank._ssl, SUITES.code(name).to_bytes(2))
        for name in SUITES
        if ("_WITH_" in name and name.startswith("TLS_")) or is_tls13_suite(name)
    }
    return {k: _ffi.string(_lib.SSL_CIPHER_get_name(v)).decode() for k, v in found.items() if v}


def _set_suites(made: SSL.Context, suites: tuple[str, ...]) -> None:
    names = _openssl_names()
    if missing := [suite for suite in suites if suite not in names]:
        raise LocalError(f"The TLS library cannot use {', '.join(missing)}.")
    older = ":".join(names[suite] for suite in suites if not is_tls13_suite(suite))
    # Level 0, so that the settings alone decide what is too weak. The list may not be empty,
    # but without older suites the older versions are off and it is never used.
    try:
        made.set_cipher_list(f"{older or 'ECDHE+AESGCM'}:@SECLEVEL=0".encode())
        made.set_tls13_ciphersuites(":".join(filter(is_tls13_suite, suites)).encode())
    except SSL.Error as error:
        raise LocalError(f"The TLS library cannot use {', '.join(suites)}.") from error


def _set_versions(made: SSL.Context, settings: TlsSettings) -> None:
    if missing := [version for version in settings.versions if version not in _VERSION_OFF]:
        raise LocalError(f"The TLS library cannot speak {', '.join(missing)}.")
    kinds = {is_tls13_suite(suite) for suite in settings.suites}
    usable = [version for version in settings.versions if (version == TLS13) in kinds]
    if not usable:
        raise LocalError("The TLS settings name no cipher suite for any of their versions.")
    made.set_min_proto_version(min(map(VERSIONS.code, usable)))
    made.set_max_proto_version(max(map(VERSIONS.code, usable)))
    made.set_options(sum(off for version, off in _VERSION_OFF.items() if version not in usable))


def _set_groups(made: SSL.Context, groups: tuple[str, ...]) -> None:
    # The star marks the group for which a client sends its TLS 1.3 key share.
    first = next(filter(is_tls13_group, groups), None)
    starred = tuple(f"*{group}" if group == first else group for group in groups)
    _set_list(made, _lib.SSL_CTX_set1_curves_list, "groups", starred)


def _set_list(
    made: SSL.Context, setter: Callable[[Any, bytes], int], what: str, names: tuple[str, ...]
) -> None:
    if not names or setter(made._context, ":".join(names).encode()) != 1:
        _lib.ERR_clear_error()
        listed = ", ".join(name.lstrip("*") for name in names)
        raise LocalError(f"The TLS library cannot use the {what} [{listed}].")


def _set_options(made: SSL.Context, settings: TlsSettings, server: bool) -> None:
    # A server that never renegotiates may lack RFC 5746, and must still be reachable.
    options = SSL.OP_NO_COMPRESSION | SSL.OP_LEGACY_SERVER_CONNECT | _OP_NO_CERTIFICATE_COMPRESSION
    if server and settings.renegotiation:
        options |= _OP_ALLOW_CLIENT_RENEGOTIATION
    if not server and not settings.renegotiation:
        options |= SSL.OP_NO_RENEGOTIATION
    if not settings.encrypt_then_mac:
        options |= _OP_NO_ENCRYPT_THEN_MAC
    if not settings.extended_master_secret:
        options |= _OP_NO_EXTENDED_MASTER_SECRET
    if settings.resumption or settings.early_data:
        made.set_session_id(b"as4cert")
    else:
        options |= SSL.OP_NO_TICKET
        made.set_session_cache_mode(SSL.SESS_CACHE_OFF)
    if settings.psk_without_dhe:
        options |= _OP_ALLOW_NO_DHE_KEX
    if settings.early_data:
        _lib.SSL_CTX_set_max_early_data(made._context, 2**14)
    made.set_options(options)


def _set_credential(made: SSL.Context, credential: Credential) -> None:
    try:
        made.use_certificate(credential.certificate)
        for issuer in credential.chain[1:]:
            made.add_extra_chain_cert(issuer)
        made.use_privatekey(credential.key)
        made.check_privatekey()
    except SSL.Error as error:
        subject = credential.certificate.subject.rfc4514_string()
        raise LocalError(f"The TLS key does not fit the certificate of {subject}.") from error


def _set_dh_group(made: SSL.Context, groups: tuple[str, ...]) -> None:
    """The group for DHE with a client that names none."""
    bits = next((int(g.removeprefix("ffdhe")) for g in groups if g.startswith("ffdhe")), 2048)
    parameters = algos.DHParameters({"p": ffdhe.prime(bits), "g": ffdhe.GENERATOR})
    text = pem.armor("DH PARAMETERS", parameters.dump())
    buffer = _ffi.from_buffer(text)
    bio = _ffi.gc(_lib.BIO_new_mem_buf(buffer, len(text)), _lib.BIO_free)
    dh = _ffi.gc(_lib.PEM_read_bio_DHparams(bio, _ffi.NULL, _ffi.NULL, _ffi.NULL), _lib.DH_free)
    _lib.SSL_CTX_set_tmp_dh(made._context, dh)


def _add_extension(made: SSL.Context, name: str, data: bytes, server: bool) -> object:
    """Returns the callback, which must live as long as the context."""
    buffer = _ffi.new("unsigned char[]", data)

    def supply(_ssl: Any, _code: int, out: Any, size: Any, _alert: Any, _argument: Any) -> int:
        out[0], size[0] = buffer, len(data)
        return 1

    signature = "int(SSL *, unsigned int, unsigned char **, size_t *, int *, void *)"
    callback = _ffi.callback(signature, supply)
    add = _lib.SSL_CTX_add_server_custom_ext if server else _lib.SSL_CTX_add_client_custom_ext
    if add(made._context, EXTENSIONS.code(name), callback, *[_ffi.NULL] * 4) != 1:
        raise LocalError(f"The TLS library does not let us write the extension {name}.")
    return callback


def _watcher(ssl: Any) -> Watcher:
    return cast(Watcher, SSL.Connection._reverse_mapping[ssl].get_app_data())


def _verify(_ok: int, store: Any) -> int:
    ssl = _lib.X509_STORE_CTX_get_ex_data(store, _lib.SSL_get_ex_data_X509_STORE_CTX_idx())
    trusted = _watcher(_ffi.cast("SSL *", ssl)).trusts_peer()
    _lib.X509_STORE_CTX_set_error(store, _lib.X509_V_OK if trusted else _CERT_REJECTED)
    return int(trusted)


def _message(
    sent: int, _version: int, content: int, data: Any, size: int, ssl: Any, _: Any
) -> None:
    if content in (Content.HANDSHAKE, Content.ALERT):
        _watcher(ssl).saw(Content(content), _ffi.buffer(data, size)[:], sent=bool(sent))


_on_verify = _ffi.callback("int(int, X509_STORE_CTX *)", _verify)
_on_message = _ffi.callback("void(int, int, int, void *, size_t, SSL *, void *)", _message)
