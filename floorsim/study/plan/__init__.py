"""The study plan: what to do on each day before the exam, and whether the time will suffice.

`items`, `days`, `habits` and `pace` are pure. The rest use the store, and `agenda` puts it all together.
Nothing here loads the engine, because the first screen shows the plan.
"""
