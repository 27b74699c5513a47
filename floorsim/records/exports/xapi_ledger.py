"""Every xAPI statement that has been exported, so that none changes under its id and none is counted twice."""

import json
from collections import defaultdict
from dataclasses import dataclass
from hashlib import blake2b
from typing import Any

import msgspec
from msgspec import Struct

from floorsim.records.identity import doubts
from floorsim.storage.database import Database
from floorsim.storage.trainees import Trainee, crd_key

Statement = dict[str, Any]
_MADE_UP = "floorsim-"  # begins the name of an account that is not a CRD number
_DISPUTED = "-disputed"  # ends the made-up account of a trainee whose CRD number another trainee has too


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
        self._disputed = {each.id for each in doubts.with_disputed_number(database)}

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
        disputed = trainee.id in self._disputed
        if account.startswith(_MADE_UP):
            return issued.trainee == trainee.id and (disputed or not account.endswith(_DISPUTED))
        return crd_key(account) == crd_key(trainee.crd) and not disputed

    def account(self, trainee: Trainee, first_result: str) -> str:
        """The trainee's account name: an undisputed CRD number, or else one made once from the first result's id."""
        disputed = trainee.id in self._disputed
        if trainee.crd and not disputed:
            return trainee.crd
        seed = first_result
        while trainee.id not in self._accounts:
            seed = blake2b(seed.encode(), digest_size=8).hexdigest()
            if _MADE_UP + seed not in self._account_names:
                self._accounts[trainee.id] = _MADE_UP + seed
                self._account_names.add(_MADE_UP + seed)
        return self._accounts[trainee.id] + (_DISPUTED if disputed else "")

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
