"""TLS 1.3 for a class. No authority signs the host's certificate: the `handshake` is what vouches for it."""

import secrets
import ssl
from collections.abc import Callable
from datetime import UTC, datetime
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import BestAvailableEncryption, Encoding, PrivateFormat

from floorsim.storage.disk import faults

_NAME = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "floorsim class")])
_FROM, _UNTIL = datetime(2000, 1, 1, tzinfo=UTC), datetime(9999, 12, 31, tzinfo=UTC)  # nothing checks the dates


class Certificate:
    """A new key and certificate, which last as long as one host runs. Raises StorageError.

    `ssl` loads a key only from a file. That file is in `folder` for a moment, under a passphrase that is never stored.
    """

    def __init__(self, folder: Path) -> None:
        key, passphrase = ec.generate_private_key(ec.SECP256R1()), secrets.token_hex(32).encode()
        unsigned = x509.CertificateBuilder(_NAME, _NAME, key.public_key(), x509.random_serial_number(), _FROM, _UNTIL)
        certificate = unsigned.sign(key, hashes.SHA256())
        sealed_key = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, BestAvailableEncryption(passphrase))
        self.fingerprint = certificate.fingerprint(hashes.SHA256())
        self.context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.context.minimum_version = ssl.TLSVersion.TLSv1_3
        self.context.num_tickets = 0  # no session is resumed
        with faults.explained("save to", folder), TemporaryDirectory(dir=folder) as scratch:
            path = Path(scratch) / "class.pem"
            path.write_bytes(certificate.public_bytes(Encoding.PEM) + sealed_key)
            self.context.load_cert_chain(path, password=passphrase)

    def on_plain_call(self, report: Callable[[], None]) -> None:
        """Calls `report` whenever a caller is cut off for speaking plain HTTP, as a floorsim without TLS does."""

        class Watched(ssl.SSLObject):
            def do_handshake(self) -> None:
                try:
                    super().do_handshake()
                except ssl.SSLError as error:
                    if error.reason == "HTTP_REQUEST":
                        report()
                    raise

        self.context.sslobject_class = Watched


def laptop_context() -> ssl.SSLContext:
    """Returns a context that accepts any certificate, so nothing personal may be sent until the handshake is done."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.minimum_version = ssl.TLSVersion.TLSv1_3
    context.check_hostname = False
    context.verify_mode = ssl.CERT_NONE
    return context


def fingerprint_seen(connection: ssl.SSLObject | ssl.SSLSocket) -> bytes:
    certificate = connection.getpeercert(binary_form=True)
    assert certificate is not None  # in TLS 1.3 a server always sends one, unless a session is resumed
    return sha256(certificate).digest()
