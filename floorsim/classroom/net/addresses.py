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
        """A sort key that puts first the address that other laptops in the room can most probably reach."""
        ip = IPv4Address(self.ip)
        return ip.is_loopback, ip.is_link_local, bool(_VIRTUAL.search(self.interface)), not ip.is_private


def local_addresses() -> list[Address]:
    """Returns this machine's IPv4 addresses, the likeliest to be reachable first. There is always one."""
    adapters = ifaddr.get_adapters()
    found = [Address(ip.ip, each.nice_name) for each in adapters for ip in each.ips if isinstance(ip.ip, str)]
    return sorted(found, key=lambda address: address.unlikeliness) or [Address(LOOPBACK, "")]
