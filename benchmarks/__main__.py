import argparse
import json

from benchmarks import classroom, drills, engine

BENCHMARKS = {"engine": engine.run, "drills": drills.run, "classroom": classroom.run}

parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run a benchmark and print its JSON.")
parser.add_argument("name", choices=list(BENCHMARKS))
print(json.dumps(BENCHMARKS[parser.parse_args().name]()))
