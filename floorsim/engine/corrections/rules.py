"""The rules on putting a trade right. The manual's own are `ERROR_ACCOUNT` and those on obvious errors."""

from floorsim.engine.rules import Rule, Standing

_USAGE = "The usage of the trade"

# fmt: off
TAKE_THE_ERROR = Rule("take-the-error",
    "error-left", "An error is the broker's, not the client's", _USAGE, Standing.CONVENTION,
    "A fill that is against the client's order goes to the error account once it is found, and his true order is "
    "worked.")
TRADE_OUT = Rule("trade-out-of-the-error",
    "error-position", "Trade out of an error", _USAGE, Standing.CONVENTION,
    "A position in the error account is closed as soon as there is a market for it. It is not held for a better one.")
GROUNDS = Rule("claim-only-an-obvious-error",
    "groundless-claim", "Claim only an obvious error", "Floor Broker Manual, Obvious Errors", Standing.HOUSE,
    "A broker measures a fill against the theoretical price first, and claims only one that reaches the minimum "
    "amount.")
CONSENT = Rule("adjust-only-with-consent",
    "adjusted-without-consent", "A worse price needs the Customer's agreement",
    "Later than the manual: NYSE American disciplinary settlements, citing Rule 966NY", Standing.PRACTICE,
    "A trade is not adjusted to a price that is worse for the Customer unless he has agreed to it.")
# fmt: on
