"""A backup, an export, an import and a restore, with 50,000 stored attempts."""

import tempfile
from pathlib import Path
from time import perf_counter

from benchmarks.start import ATTEMPTS, fill
from floorsim.storage import backups, moving, restoring
from floorsim.storage.clock import Clock
from floorsim.storage.database import FILE_NAME


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as scratch:
        old, new, file, clock = Path(scratch, "old"), Path(scratch, "new"), Path(scratch, "export"), Clock()
        fill(old)
        jobs = {
            "backup_s": lambda: backups.take(old / FILE_NAME, clock),
            "export_s": lambda: moving.export(old, file, clock),
            "import_s": lambda: moving.take_in(new, file, clock),
            "restore_s": lambda: restoring.restore(old, backups.listed(old)[0], clock),
        }
        figures, outcomes = {}, {}
        for name, job in jobs.items():
            began = perf_counter()
            outcomes[name] = job()
            figures[name] = round(perf_counter() - began, 1)
        assert outcomes["import_s"].attempts == ATTEMPTS
        sizes = {"database_mb": old / FILE_NAME, "export_mb": file}
        return figures | {name: round(path.stat().st_size / 1e6) for name, path in sizes.items()}
