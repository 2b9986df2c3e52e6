import io
import shutil
import socket
import subprocess
import threading
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
import tlslite
import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from as4cert.transport.http import Response
from as4cert.transport.server import Server
from as4cert.transport.tls import BROAD
from as4cert.wss.credential import Credential, chain_pem


def _issue(name, curve, issuer=None):
    key = ec.generate_private_key(curve)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    signer = issuer.key if issuer else key
    digest = {384: hashes.SHA384, 512: hashes.SHA512}[signer.key_size]()
    names = [x509.DNSName("localhost"), x509.IPAddress(ip_address("127.0.0.1"))]
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(datetime.now(UTC) - timedelta(days=1))
        .not_valid_after(datetime.now(UTC) + timedelta(days=1))
        .add_extension(x509.BasicConstraints(key.key_size > 256, None), critical=True)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .sign(signer, digest)
    )
    return Credential(key, (certificate, *(issuer.chain if issuer else ())))


def _from_trustme(key_type):
    leaf = trustme.CA().issue_cert("localhost", "127.0.0.1", "::1", key_type=key_type)
    key = serialization.load_pem_private_key(leaf.private_key_pem.bytes(), None)
    return Credential(key, (x509.load_pem_x509_certificate(leaf.cert_chain_pems[0].bytes()),))


@pytest.fixture(scope="session")
def credentials():
    root = _issue("root", ec.BrainpoolP512R1())
    sub = _issue("sub", ec.BrainpoolP384R1(), root)
    return {
        "brainpool": _issue("server", ec.BrainpoolP256R1(), sub),
        "brainpool client": _issue("client", ec.BrainpoolP256R1(), sub),
        "nist": _from_trustme(trustme.KeyType.ECDSA),
        "rsa": _from_trustme(trustme.KeyType.RSA),
    }


@pytest.fixture(scope="session")
def settings(credentials):
    """The broad offer with one of the credentials and any changes."""
    return lambda kind="nist", **changes: replace(
        BROAD, credential=credentials.get(kind), **changes
    )


@pytest.fixture
def cleanup():
    with ExitStack() as stack:
        yield stack


def _echo(request, peer):
    return Response(200, (), io.BytesIO(request.body.read()))


@pytest.fixture
def serve(cleanup):
    """Starts our own server on loopback; `url` is added to it."""

    def start(tls=None, handler=_echo, addresses=("127.0.0.1",), **options):
        server = cleanup.enter_context(Server(addresses, 0, handler, tls=tls, **options))
        server.url = f"{'https' if tls else 'http'}://localhost:{server.port}/as4"
        return server

    return start


@pytest.fixture
def scripted(cleanup):
    """Starts a server that hands each connection to a function, and returns its port."""

    def start(script):
        listener = cleanup.enter_context(socket.create_server(("127.0.0.1", 0)))
        address = listener.getsockname()
        stopping = threading.Event()

        def run():
            while True:
                with listener.accept()[0] as sock, suppress(OSError):
                    if stopping.is_set():
                        return
                    sock.settimeout(5)
                    script(sock)

        def stop():
            stopping.set()
            socket.create_connection(address).close()
            thread.join(10)

        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        cleanup.callback(stop)
        return address[1]

    return start


@pytest.fixture(scope="session")
def tlslite_identity(credentials):
    """A credential as the chain and key of tlslite-ng."""

    def convert(kind):
        chain = tlslite.X509CertChain()
        chain.parsePemList(chain_pem(credentials[kind].chain).decode())
        return chain, tlslite.parsePEMKey(
            _traditional_pem(credentials[kind]).decode(), private=True, implementations=["python"]
        )

    return convert


def _traditional_pem(credential):
    # tlslite-ng cannot read a brainpool key from PKCS#8.
    return credential.key.private_bytes(
        serialization.Encoding.PEM,
        serialization.PrivateFormat.TraditionalOpenSSL,
        serialization.NoEncryption(),
    )


@pytest.fixture(scope="session")
def tlslite_settings():
    def build(**changes):
        made = tlslite.HandshakeSettings()
        made.certificate_compression_send = made.certificate_compression_receive = []
        made.keyShares = []
        for name, value in changes.items():
            setattr(made, name, value)
        return made

    return build


@pytest.fixture
def tlslite_server(scripted, tlslite_identity, tlslite_settings):
    """Starts a tlslite-ng server, and returns its port. `then` gets each finished connection."""

    def start(kind, then=None, request_certificate=False, **changes):
        chain, key = tlslite_identity(kind)

        def script(sock):
            connection = tlslite.TLSConnection(sock)
            with suppress(tlslite.errors.BaseTLSException):
                connection.handshakeServer(
                    certChain=chain,
                    privateKey=key,
                    reqCert=request_certificate,
                    settings=tlslite_settings(**changes),
                )
                if then:
                    then(connection)

        return scripted(script)

    return start


@pytest.fixture
def s_server(cleanup, credentials, tmp_path):
    """Starts `openssl s_server`, and returns its port."""
    program = shutil.which("openssl")
    if program is None:
        pytest.skip("the openssl command is not installed")

    def start(kind, *options, ciphers, groups, schemes, tls13="TLS_AES_128_GCM_SHA256"):
        credential = credentials[kind]
        (tmp_path / "leaf.pem").write_bytes(credential.key_pem + chain_pem(credential.chain[:1]))
        if issuers := credential.chain[1:]:
            (tmp_path / "chain.pem").write_bytes(chain_pem(issuers))
            options += ("-cert_chain", "chain.pem")
        command = [program, "s_server", "-accept", "127.0.0.1:0", "-www", "-cert", "leaf.pem"]
        command += ["-cipher", f"{ciphers}:@SECLEVEL=0", "-ciphersuites", tls13]
        command += ["-groups", groups, "-sigalgs", schemes, *options]
        process = cleanup.enter_context(
            subprocess.Popen(
                command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
            )
        )
        cleanup.callback(process.kill)
        for line in process.stdout:
            if line.startswith("ACCEPT"):
                return int(line.rpartition(":")[2])
        raise RuntimeError(f"openssl s_server did not start: {command}")

    return start


@pytest.fixture
def closed_port():
    """Bound, so that no other test takes it, but not listening."""
    with socket.socket() as sock:
        sock.bind(("127.0.0.1", 0))
        yield sock.getsockname()[1]
