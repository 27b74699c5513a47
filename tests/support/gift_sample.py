"""A GIFT file with every kind of question that floorsim reads."""

SAMPLE = r"""// Week 1
$CATEGORY: floor

// [tag:facilitation-price]
::First::Who is first in \{1/0\}? {=The book#Yes. ~M1#He is later. ~%50%S ####Customers lead.}

A bid is {~size at price =price for size} on the floor.

::Cross::A cross needs a market. {TRUE#It does.#Quite.}

::Both::[html]<p>Which are <b>makers</b> &amp; quote?</p> {
  ~%50%M1
  ~%50%S
  ~%-100%C1
}

::Share::40% of 80? {#=32:0 =%0%40#That is of the whole.}

::Steps::In order {=Show -> 2nd =Ask -> 1st =Cross -> 3rd}

::Roles::Match {=S -> Specialist =M1 -> Maker}

::About::Roughly? {#30:5}

::Word::Name it {=cross}

::Essay::Discuss. {}

::Open::Unclosed {=a ~b
"""
