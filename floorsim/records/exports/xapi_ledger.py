"""Every xAPI statement that has been exported, so that none changes under its id and none is counted twice."""

import json
from collections import defaultdict
from dataclasses import dataclass
from hashlib import blake2b
from typing import Any

import msgspec
from msgspec import Struct

from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, crd_key

Statement = dict[str, Any]
_MADE_UP = "floorsim-"  # begins the name of an account that is not a CRD number


class _Account(Struct, rename="camel"):
    home_page: str
    name: str


class _Actor(Struct):
    account: _Account


class _RequiredParts(Struct):
    id: str
    actor: _Actor
    verb: dict[str, Any]
    result: dict[str, Any]
    timestamp: str


def check(text: str) -> None:
    """Raises msgspec.DecodeError if a stored statement lacks a part that is read here."""
    msgspec.json.decode(text, type=_RequiredParts)


@dataclass
class Issued:
    result: str  # the id of the attempt or the paper
    trainee: int  # who had the result when the statement was issued
    statement: Statement
    voided: bool = False

    @property
    def home(self) -> str:
        return str(self.statement["actor"]["account"]["homePage"])


class Ledger:
    """The stored statements and accounts. Changes are kept in memory until `save`."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self.issued: dict[str, Issued] = {}  # by the statement's id, the earliest first
        self._by_result = defaultdict[str, list[Issued]](list)
        self._changed: list[Issued] = []
        query = "SELECT result, trainee, statement, voided FROM statements ORDER BY rowid"
        for result, trainee, text, voided in database.rows(query):
            self._index(Issued(result, trainee, json.loads(text), bool(voided)))
        query = "SELECT trainee, min(name) FROM xapi_accounts GROUP BY trainee"
        self._accounts: dict[int, str] = dict(database.rows(query))
        self._account_names = set(self._accounts.values())
        self._survivors: dict[int, int] = {}
        self._crd_numbers = defaultdict[int, set[str]](set)
        for trainee, survivor, crd in database.rows("SELECT id, ifnull(survivor, id), crd FROM trainees"):
            self._survivors[trainee] = survivor
            if crd:
                self._crd_numbers[survivor].add(crd_key(crd))

    def about(self, result: str) -> list[Issued]:
        return self._by_result.get(result, [])

    def last_home(self) -> str | None:
        return next((each.home for each in reversed(self.issued.values()) if not each.voided), None)

    def add(self, issued: Issued) -> None:
        self._index(issued)
        self._changed.append(issued)

    def void(self, issued: Issued) -> None:
        issued.voided = True
        self._changed.append(issued)

    def belongs_to(self, issued: Issued, trainee: Trainee) -> bool:
        """Whether a statement's actor is this trainee, under any account that is still the trainee's own."""
        account = issued.statement["actor"]["account"]["name"]
        if account.startswith(_MADE_UP):
            return self._survivors[issued.trainee] == trainee.id
        return crd_key(account) in self._crd_numbers[trainee.id]

    def account(self, trainee: Trainee, first_result: str) -> str:
        """The trainee's account name: the CRD number, or else one made once from the id of the first result."""
        if trainee.crd:
            return trainee.crd
        seed = first_result
        while trainee.id not in self._accounts:
            seed = blake2b(seed.encode(), digest_size=8).hexdigest()
            if _MADE_UP + seed not in self._account_names:
                self._accounts[trainee.id] = _MADE_UP + seed
                self._account_names.add(_MADE_UP + seed)
        return self._accounts[trainee.id]

    def save(self) -> None:
        rows = [(x.statement["id"], x.result, x.trainee, json.dumps(x.statement), x.voided) for x in self._changed]
        with self._database.writing() as connection:
            connection.executemany("INSERT OR IGNORE INTO xapi_accounts VALUES (?, ?)", self._accounts.items())
            connection.executemany(
                "INSERT INTO statements VALUES (?, ?, ?, ?, ?) "
                "ON CONFLICT (id) DO UPDATE SET voided = max(voided, excluded.voided)",
                rows,
            )

    def _index(self, issued: Issued) -> None:
        self.issued[issued.statement["id"]] = issued
        self._by_result[issued.result].append(issued)
