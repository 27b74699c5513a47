"""The short code that a trainee types: the host's address, its port and the class's secret."""

import re
from ipaddress import IPv4Address, IPv4Network

from msgspec import Struct

from floorsim.files.errors import InputError
from floorsim.generators.drill_codes import ALPHABET, check_digit
from floorsim.market.typed_text import folded

PORTS = range(47650, 47658)  # a host takes the first that is free
SECRETS = 2**27
_SHORT, _LONG = 11, 15  # characters, before the check
_SPREAD = 0x5_9E37_79B9_7F4A_7C15_F39  # odd, so that a new secret changes the whole code
# An address in one of these, on one of the usual ports, has a short code. Together they hold under 2**25.
_LOCAL = tuple(map(IPv4Network, ("192.168.0.0/16", "172.16.0.0/12", "10.0.0.0/8", "169.254.0.0/16", "127.0.0.0/24")))


class ClassCode(Struct, frozen=True):
    address: str
    port: int
    secret: int

    def __str__(self) -> str:
        address = IPv4Address(self.address)
        length, place = _LONG, int(address) << 16 | self.port
        before = 0  # addresses in the networks already passed
        for network in _LOCAL:
            if address in network and self.port in PORTS:
                index = before + int(address) - int(network.network_address)
                length, place = _SHORT, index * len(PORTS) + PORTS.index(self.port)
            before += network.num_addresses
        number = (place * SECRETS + self.secret) * _SPREAD % 32**length
        digits = [number >> 5 * n & 31 for n in reversed(range(length))]
        text = "".join(ALPHABET[digit] for digit in (*digits, check_digit(digits)))
        return "-".join(text[n : n + 4] for n in range(0, len(text), 4))


def read(text: str) -> ClassCode:
    """Reads a code however it was spaced or cased. Raises InputError, so a mistyped code is never dialled."""
    typed = re.sub(r"[\W_]", "", folded(text).upper()).translate(str.maketrans("OIL", "011"))
    if len(typed) - 1 not in (_SHORT, _LONG):
        raise InputError("", f"A class code has 12 or 16 letters and digits, and this has {len(typed)}.")
    mistyped = InputError("", "That code is mistyped. Compare it with your instructor's, character by character.")
    if not set(typed) <= set(ALPHABET):
        raise mistyped
    *digits, check = map(ALPHABET.index, typed)
    if check != check_digit(digits):
        raise mistyped
    number = sum(digit << 5 * n for n, digit in enumerate(reversed(digits)))
    size = 32 ** len(digits)
    place, secret = divmod(number * pow(_SPREAD, -1, size) % size, SECRETS)
    if len(digits) == _LONG:
        return ClassCode(str(IPv4Address(place >> 16)), place & 0xFFFF, secret)
    index, port = divmod(place, len(PORTS))
    for network in _LOCAL:
        if index < network.num_addresses:
            return ClassCode(str(network[index]), PORTS[port], secret)
        index -= network.num_addresses
    raise mistyped
