"""A backup, an export, an import and a restore, with 50,000 stored attempts."""

import tempfile
from pathlib import Path
from time import perf_counter

from benchmarks.start import ATTEMPTS, fill
from floorsim.records.transfer import export_import, restoring
from floorsim.storage.backup import backups
from floorsim.storage.database import FILE_NAME
from floorsim.storage.disk.clock import WallClock


def run() -> dict[str, object]:
    with tempfile.TemporaryDirectory() as scratch:
        old, new, file, clock = Path(scratch, "old"), Path(scratch, "new"), Path(scratch, "export"), WallClock()
        fill(old)
        jobs = {
            "backup_s": lambda: backups.take(old / FILE_NAME, clock),
            "export_s": lambda: export_import.export(old, file, clock),
            "import_s": lambda: export_import.import_file(new, file, clock),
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
