"""Who wrote a message. The hub warrants a station's key, and that key signs each message.

NATS sends a reply to any subject that is asked for, so its permissions alone cannot tell.
"""

from collections.abc import Mapping
from functools import lru_cache

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from budetojas.line.invitation import Invitation
from budetojas.line.subjects import key_of

WARRANT = "Line-Warrant"
SIGNATURE = "Line-Signature"


def new_key() -> str:
    return Ed25519PrivateKey.generate().private_bytes_raw().hex()


def public_key(key: str) -> str:
    return _private(key).public_key().public_bytes_raw().hex()


def warrant_for(station: str, key: str, hub_key: str) -> str:
    """STATION.PUBLIC-KEY.SIGNATURE, from the station's and the hub's private keys."""
    claim = f"{key_of(station)}.{public_key(key)}"
    return f"{claim}.{_private(hub_key).sign(claim.encode()).hex()}"


def signed(data: bytes, invitation: Invitation) -> dict[str, str]:
    """The headers that go with it."""
    signature = _private(invitation.signing_key).sign(data)
    return {WARRANT: invitation.warrant, SIGNATURE: signature.hex()}


def is_signed_by(station: str, data: bytes, headers: Mapping[str, str], hub_key: str) -> bool:
    """Under any invitation that the hub has ever given that station."""
    try:
        owner, key = _warranted(headers.get(WARRANT, ""), hub_key)
        key.verify(bytes.fromhex(headers.get(SIGNATURE, "")), data)
    except (ValueError, InvalidSignature):
        return False
    return owner == key_of(station)


@lru_cache(maxsize=1024)
def _warranted(warrant: str, hub_key: str) -> tuple[str, Ed25519PublicKey]:
    owner, key, signature = warrant.split(".")
    _public(hub_key).verify(bytes.fromhex(signature), f"{owner}.{key}".encode())
    return owner, _public(key)


@lru_cache(maxsize=256)
def _private(key: str) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(key))


def _public(key: str) -> Ed25519PublicKey:
    return Ed25519PublicKey.from_public_bytes(bytes.fromhex(key))
