import json
import uuid
from datetime import datetime

import pytest

from classwork import ANN, collect, returned, set_work
from floorsim.storage.gradebook import xapi
from floorsim.storage.people import enrolment
from floorsim.storage.people.person import Person
from floorsim.training.documents import InputError
from floorsim_ui import cli

SLY = Person('=HYPERLINK("x")', "007", "@SUM(1);+2 <b>")


@pytest.fixture
def taught(store, tmp_path):
    homework = set_work(store, tmp_path / "week")
    returned(homework, ANN, tmp_path / "in" / "ann")
    returned(homework, SLY, tmp_path / "in" / "sly", wrong={0})
    collect(store, tmp_path / "in")
    enrolment.enrol(store, [Person("Zed Idle")])
    return store


@pytest.fixture
def run(capsys):
    return lambda *words: (cli.main([*map(str, words), "--json"]), json.loads(capsys.readouterr().out))


def test_statements_have_what_xapi_requires_and_ids_that_never_change(taught, run, tmp_path):
    path = tmp_path / "x.json"
    assert run("export", "xapi", path, "--home", "https://firm.example/")[1]["count"] == 8
    found = json.loads(path.read_text(encoding="utf-8"))
    assert found == xapi.statements(taught, "https://firm.example")
    assert len({str(uuid.UUID(each["id"])) for each in found}) == 8
    assert "null" not in path.read_text(encoding="utf-8")
    whole = next(x for x in found if x["actor"]["name"] == SLY.name and "/assignments/" in x["object"]["id"])
    assert whole["actor"]["account"] == {"homePage": "https://firm.example", "name": "007"}
    assert whole["verb"]["id"] == "http://adlnet.gov/expapi/verbs/failed"
    assert whole["result"] == {
        "score": {"scaled": 0.66, "raw": 66, "min": 0, "max": 100},
        "success": False,
        "completion": True,
    }
    assert whole["context"]["extensions"] == {"https://firm.example/floorsim/supervised": False}
    assert datetime.fromisoformat(whole["timestamp"]).tzinfo
    tasks = [x for x in found if x is not whole and x["context"]["registration"] == whole["context"]["registration"]]
    assert [x["context"]["contextActivities"]["parent"] for x in tasks] == [[whole["object"]]] * 3
    with pytest.raises(InputError, match="not a web address"):
        xapi.statements(taught, "the firm")
