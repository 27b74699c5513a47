"""The complications that the solver keeps for each idea and level. `vetting.py` writes this file."""

KEPT = {
    "first-voice/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "best-price-spoke-last/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "book-at-the-price/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "balance-to-the-book/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "specialist-aloud/2":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker "
        "better-voice-last dealers-ticket-too immediate-or-cancel",
    "as-one/2":
        "book-customer better-in-book better-away small-first-voice collective rival-broker better-voice-last "
        "dealers-ticket-too immediate-or-cancel",
    "better-away/2":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last dealers-ticket-too immediate-or-cancel",
    "dealers-last/2":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last dealers-ticket-too immediate-or-cancel",
    "customer-and-dealer/2":
        "book-customer better-in-book better-away book-dealer small-first-voice collective rival-broker specialist "
        "better-voice-last crowd-improves dealers-ticket-too immediate-or-cancel",
    "silent-specialist/3":
        "book-customer better-in-book better-away small-first-voice collective rival-broker better-voice-last "
        "away-moves customer-arrives dealers-ticket-too immediate-or-cancel client-cuts-it",
    "behind-a-rival/3":
        "book-customer better-in-book better-away book-dealer small-first-voice collective rival-broker specialist "
        "better-voice-last crowd-improves away-moves customer-arrives dealers-ticket-too immediate-or-cancel",
    "every-rank/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker "
        "better-voice-last away-moves customer-arrives dealers-ticket-too immediate-or-cancel client-cuts-it",
    "on-a-parity/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last away-moves customer-arrives dealers-ticket-too immediate-or-cancel client-cuts-it",
    "hidden-reserve/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective specialist "
        "better-voice-last away-moves customer-arrives dealers-ticket-too immediate-or-cancel client-cuts-it",
    "customer-arrives/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last away-moves customer-arrives dealers-ticket-too immediate-or-cancel client-cuts-it",
    "customer-silent-crowd/1":
        "long-contra book-customer better-in-book better-voice-last",
    "customer-crowd-steps-in/1":
        "long-contra book-customer better-in-book better-voice-last",
    "customer-one-price/1":
        "long-contra book-customer",
    "customer-limits-meet/1":
        "long-contra book-customer better-in-book better-voice-last",
    "customer-book-at-the-price/2":
        "short-contra book-customer better-in-book better-away better-voice-last on-the-stock",
    "customer-book-is-better/2":
        "book-customer better-in-book better-away better-voice-last on-the-stock",
    "customer-unequal-sizes/2":
        "short-contra long-contra book-customer better-in-book better-away book-dealer own-side-customer "
        "better-voice-last on-the-stock",
    "customer-book-on-our-side/3":
        "short-contra long-contra own-side-customer third-ticket-opposite on-the-stock",
    "customer-rival-spoke-first/3":
        "short-contra book-customer better-in-book better-away own-side-customer better-voice-last "
        "third-ticket-opposite on-the-stock",
    "customer-nbbo-moves/3":
        "short-contra long-contra own-side-customer third-ticket-opposite on-the-stock",
    "customer-contingent/3":
        "long-contra book-customer third-ticket-opposite",
    "regular-silent-crowd/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "regular-crowd-steps-in/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "regular-crowd-wants-little/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "regular-one-price/1":
        "long-contra book-customer small-first-voice",
    "regular-limits-meet/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "regular-book-at-the-price/2":
        "book-customer better-in-book better-away small-first-voice rival-broker specialist better-voice-last "
        "crowd-improves on-the-stock",
    "regular-book-is-better/2":
        "book-customer better-in-book better-away small-first-voice rival-broker specialist better-voice-last "
        "crowd-improves on-the-stock",
    "regular-limit-through-the-nbbo/2":
        "own-side-customer small-first-voice rival-broker on-the-stock",
    "regular-unequal-sizes/2":
        "short-contra long-contra book-customer better-in-book better-away book-dealer own-side-customer "
        "small-first-voice rival-broker specialist better-voice-last crowd-improves on-the-stock",
    "regular-not-a-customers/2":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves on-the-stock",
    "regular-book-on-our-side/3":
        "short-contra own-side-customer small-first-voice rival-broker specialist crowd-outbids customer-arrives "
        "third-ticket-opposite on-the-stock rival-at-work",
    "regular-specialist-too/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice better-voice-last "
        "crowd-improves crowd-outbids away-moves customer-arrives third-ticket-opposite on-the-stock",
    "regular-rival-spoke-first/3":
        "short-contra book-customer better-in-book better-away own-side-customer small-first-voice rival-broker "
        "specialist better-voice-last crowd-improves crowd-outbids away-moves customer-arrives third-ticket-opposite "
        "on-the-stock rival-at-work",
    "regular-outbid/3":
        "short-contra long-contra book-customer better-in-book better-away book-dealer own-side-customer "
        "small-first-voice rival-broker specialist better-voice-last crowd-improves crowd-outbids away-moves "
        "customer-arrives third-ticket-opposite on-the-stock rival-at-work",
    "regular-nbbo-moves/3":
        "short-contra long-contra better-in-book better-away own-side-customer better-voice-last crowd-outbids "
        "third-ticket-opposite on-the-stock",
    "regular-contingent/3":
        "book-customer small-first-voice rival-broker specialist customer-arrives third-ticket-opposite rival-at-work",
    "facilitation-silent-crowd/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "facilitation-crowd-steps-in/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "facilitation-crowd-wants-little/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "facilitation-limits-meet/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "facilitation-book-at-the-price/2":
        "book-customer better-in-book better-away small-first-voice collective rival-broker better-voice-last "
        "crowd-improves on-the-stock",
    "facilitation-book-is-better/2":
        "book-customer better-in-book better-away small-first-voice collective rival-broker better-voice-last "
        "crowd-improves on-the-stock",
    "facilitation-limit-through-the-nbbo/2":
        "own-side-customer small-first-voice collective rival-broker on-the-stock",
    "facilitation-on-the-quote/2":
        "book-customer better-in-book better-away own-side-customer better-voice-last crowd-improves on-the-stock",
    "facilitation-on-our-quote/2":
        "short-contra own-side-customer on-the-stock",
    "facilitation-fifty/2":
        "own-side-customer on-the-stock",
    "facilitation-book-on-our-side/3":
        "own-side-customer small-first-voice collective rival-broker third-ticket-opposite on-the-stock",
    "facilitation-specialist-too/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice better-voice-last "
        "crowd-improves crowd-outbids away-moves customer-arrives third-ticket-opposite on-the-stock",
    "facilitation-another-brokers-order/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice collective better-voice-last "
        "crowd-improves crowd-outbids away-moves customer-arrives third-ticket-opposite on-the-stock",
    "facilitation-rival-spoke-first/3":
        "better-in-book better-away own-side-customer small-first-voice collective rival-broker better-voice-last "
        "crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock",
    "facilitation-outbid/3":
        "short-contra book-customer better-in-book better-away collective better-voice-last away-moves "
        "customer-arrives third-ticket-opposite on-the-stock",
    "facilitation-nbbo-moves/3":
        "better-in-book better-away own-side-customer small-first-voice collective rival-broker better-voice-last "
        "third-ticket-opposite on-the-stock",
    "facilitation-one-sided/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice collective rival-broker "
        "better-voice-last crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock "
        "rival-at-work",
    "facilitation-contingent/3":
        "book-customer small-first-voice collective rival-broker customer-arrives third-ticket-opposite",
    "solicited-silent-crowd/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "solicited-crowd-steps-in/1":
        "book-customer better-in-book small-first-voice",
    "solicited-crowd-wants-little/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "solicited-book-at-the-price/2":
        "book-customer better-in-book better-away small-first-voice collective rival-broker crowd-improves "
        "on-the-stock",
    "solicited-book-is-better/2":
        "book-customer better-in-book better-away small-first-voice collective rival-broker crowd-improves "
        "on-the-stock",
    "solicited-limit-through-the-nbbo/2":
        "own-side-customer small-first-voice collective rival-broker on-the-stock",
    "solicited-on-the-quote/2":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker crowd-improves "
        "on-the-stock",
    "solicited-on-our-quote/2":
        "short-contra own-side-customer collective on-the-stock",
    "solicited-fifty/2":
        "on-the-stock",
    "solicited-not-a-customers/2":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker crowd-improves "
        "on-the-stock",
    "solicited-another-brokers-order/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice collective crowd-improves "
        "crowd-outbids away-moves customer-arrives third-ticket-opposite on-the-stock",
    "solicited-rival-spoke-first/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker crowd-improves "
        "away-moves customer-arrives third-ticket-opposite on-the-stock",
    "solicited-outbid/3":
        "short-contra book-customer better-in-book better-away collective better-voice-last away-moves "
        "customer-arrives third-ticket-opposite on-the-stock",
    "solicited-nbbo-moves/3":
        "better-in-book better-away own-side-customer small-first-voice collective rival-broker third-ticket-opposite "
        "on-the-stock",
    "solicited-one-sided/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice collective rival-broker "
        "crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock",
    "solicited-contingent/3":
        "book-customer small-first-voice collective rival-broker customer-arrives third-ticket-opposite",
    "at-risk-silent-crowd/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "at-risk-crowd-steps-in/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "at-risk-crowd-wants-little/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "at-risk-book-at-the-price/2":
        "book-customer better-in-book better-away small-first-voice rival-broker better-voice-last crowd-improves "
        "on-the-stock",
    "at-risk-book-is-better/2":
        "book-customer better-in-book better-away small-first-voice rival-broker better-voice-last crowd-improves "
        "on-the-stock",
    "at-risk-limit-through-the-nbbo/2":
        "own-side-customer small-first-voice rival-broker on-the-stock",
    "at-risk-fifty/2":
        "own-side-customer on-the-stock",
    "at-risk-outbid/3":
        "long-contra book-customer better-in-book better-away book-dealer small-first-voice collective rival-broker "
        "better-voice-last away-moves customer-arrives third-ticket-opposite on-the-stock rival-at-work",
    "at-risk-nbbo-moves/3":
        "short-contra better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "third-ticket-opposite on-the-stock rival-at-work",
    "at-risk-one-sided/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves crowd-outbids away-moves customer-arrives third-ticket-opposite on-the-stock rival-at-work",
    "at-risk-contingent/3":
        "book-customer small-first-voice rival-broker customer-arrives third-ticket-opposite rival-at-work",
    "at-risk-index-option/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock",
    "at-risk-holder-is-taken/3":
        "short-contra long-contra book-customer better-in-book better-away book-dealer own-side-customer "
        "small-first-voice rival-broker better-voice-last crowd-improves away-moves customer-arrives "
        "third-ticket-opposite on-the-stock",
    "facilitation-regular-either/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "solicited-regular-either/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "customer-facilitation-either/1":
        "book-customer better-in-book better-voice-last",
    "facilitation-regular-either/2":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves on-the-stock",
    "solicited-regular-either/2":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves on-the-stock",
    "customer-facilitation-either/2":
        "book-customer better-in-book better-away own-side-customer better-voice-last on-the-stock",
    "facilitation-regular-either/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock",
    "solicited-regular-either/3":
        "book-customer better-in-book better-away own-side-customer small-first-voice rival-broker better-voice-last "
        "crowd-improves away-moves customer-arrives third-ticket-opposite on-the-stock",
    "customer-facilitation-either/3":
        "book-customer better-in-book better-away own-side-customer better-voice-last third-ticket-opposite "
        "on-the-stock",
    "first-response/1":
        "small-first-voice better-voice-first",
    "outside-the-limit/1":
        "small-first-voice better-voice-first",
    "comes-to-the-limit/1":
        "small-first-voice better-voice-first",
    "lone-customer/2":
        "larger-order small-first-voice collective rival-broker dealers-ticket-too immediate-or-cancel",
    "locked-book/2":
        "larger-order dealers-ticket-too immediate-or-cancel",
    "butterfly/2":
        "larger-order small-first-voice collective rival-broker better-voice-first dealers-ticket-too "
        "immediate-or-cancel",
    "even-money/2":
        "larger-order small-first-voice collective rival-broker better-voice-first dealers-ticket-too "
        "immediate-or-cancel",
    "one-series-first/3":
        "small-first-voice rival-broker better-voice-first dealers-ticket-too immediate-or-cancel client-cuts-it",
    "unequal-legs/3":
        "larger-order small-first-voice collective rival-broker dealers-ticket-too immediate-or-cancel client-cuts-it",
    "facilitated/3":
        "larger-order dealers-ticket-too immediate-or-cancel",
    "two-customers/3":
        "larger-order short-contra long-contra better-voice-first immediate-or-cancel client-cuts-it",
    "whose-licence/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "due-diligence/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "discretion/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "all-or-none/1":
        "",
    "too-wide/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "called-away/1":
        "book-customer better-in-book small-first-voice better-voice-last",
    "sixteen-million/2":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last dealers-ticket-too",
    "fill-or-kill/2":
        "dealers-ticket-too",
    "immediate-or-cancel/2":
        "dealers-ticket-too",
    "on-the-stock/2":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last dealers-ticket-too",
    "leaving-the-post/2":
        "book-customer better-in-book better-away book-dealer small-first-voice collective rival-broker specialist "
        "better-voice-last dealers-ticket-too",
    "print-through/2":
        "dealers-ticket-too",
    "natural-person/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last away-moves customer-arrives dealers-ticket-too client-cuts-it",
    "one-cancels-the-other/3":
        "",
    "better-than-the-limit/3":
        "book-customer better-in-book better-away book-dealer small-first-voice collective rival-broker specialist "
        "better-voice-last away-moves customer-arrives dealers-ticket-too",
    "opening-print-through/3":
        "book-customer better-away book-dealer small-first-voice collective rival-broker specialist away-moves "
        "customer-arrives dealers-ticket-too",
    "market-order-arrives/3":
        "larger-order book-customer better-in-book better-away small-first-voice collective rival-broker specialist "
        "better-voice-last away-moves customer-arrives client-cuts-it",
    "client-calls/3":
        "book-customer better-in-book better-away small-first-voice collective rival-broker better-voice-last "
        "away-moves customer-arrives dealers-ticket-too",
}  # fmt: skip
