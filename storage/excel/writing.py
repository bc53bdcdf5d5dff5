"""Writes a plant as a workbook that imports back to it, and the blank template."""

from pathlib import Path

from solver.plant import Plant


def write_plant(plant: Plant, path: Path | str) -> None:
    raise NotImplementedError


def write_template(path: Path | str) -> None:
    raise NotImplementedError
