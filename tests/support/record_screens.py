"""Reaches the screens of records, and reads the PDFs that they write."""

import shutil
import subprocess

import pytest

reads_pdf = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")


def enter(user, place):
    user.visit(place)
    return user.screen


def text_in(path):
    said = subprocess.run(["pdftotext", "-layout", "-enc", "UTF-8", path, "-"], capture_output=True, check=True).stdout
    return " ".join(said.decode().split())
