"""This machine's addresses, read from its interfaces. Nothing is contacted."""

import re
from ipaddress import IPv4Address

import ifaddr
from msgspec import Struct

LOOPBACK = "127.0.0.1"
_VIRTUAL = re.compile(r"docker|veth|virbr|br-|vmnet|vmware|virtual|hyper-v|vpn|^u?tun|^tap|^wg", re.IGNORECASE)


class Address(Struct, frozen=True):
    ip: str
    interface: str

    def __str__(self) -> str:
        return f"{self.ip} ({'this machine only' if IPv4Address(self.ip).is_loopback else self.interface})"

    @property
    def unlikeliness(self) -> tuple[bool, ...]:
        """Sorts first the one that other laptops in the room can probably reach."""
        ip = IPv4Address(self.ip)
        return ip.is_loopback, ip.is_link_local, bool(_VIRTUAL.search(self.interface)), not ip.is_private


def local_addresses() -> list[Address]:
    """The likeliest first. There is always one."""
    found = [Address(x.ip, each.nice_name) for each in ifaddr.get_adapters() for x in each.ips if isinstance(x.ip, str)]
    return sorted(found, key=lambda address: address.unlikeliness) or [Address(LOOPBACK, "")]
