"""What the terminal says of an order that is stated in full."""

ASKED = ["how's the Dec 70 put", "wait"]
NO_OFFER = "(That only discloses: you have made no offer yet.)"


def test_a_stated_order_is_said_to_be_no_offer(run):
    def printed(line):
        return run("play", "3SS-G59-ZMP", "--realism", "floor", lines=[*ASKED, line, "quit"])[1]

    assert NO_OFFER in printed("facilitation order, sell 100 at 6.50")
    assert NO_OFFER not in printed("facilitation order, 100 at 6.50")
