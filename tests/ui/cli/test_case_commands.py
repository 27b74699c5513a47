"""Case files in the terminal."""


def test_a_case_ends_with_its_citation_and_is_then_listed_with_its_result(run):
    assert "case-6: A new client. Not played yet" in run("cases")[1]
    _, out, _ = run("play", "case-6", "--level", 1, "--seed", 0, lines=["do the stock first", "done"])
    before, _, after = out.partition("under 500")
    assert "(phone): " in before and "Cited" not in before
    assert "Cited under Rules 934.3NY and 955NY: " in after
    listed = run("cases")[1]
    assert "case-6: A new client. Not passed, with " in listed
    assert listed.endswith("0 of 13 passed. Next: floorsim play case-1\n")
