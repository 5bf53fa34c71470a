"""A general table that keeps the results behind its numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import storage
from .labels import label_from
from .result import Result
from .tabulated import Tabulated, tabulated_fields


@dataclass(frozen=True)
class TabulatedTests(Tabulated):
    tests: Mapping[Any, Result]

    KIND = "tabulated_tests"

    @property
    def results(self) -> dict[Any, Result]:
        return dict(self.tests)

    def to_dict(self, data: bool) -> dict[str, Any]:
        tests = [
            {"key": storage.plain(key), "result": result.to_dict(data=data)}
            for key, result in self.tests.items()
        ]
        return {**super().to_dict(data), "tests": tests}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> TabulatedTests:
        tests = {
            label_from(test["key"]): Result(**storage.result_fields(test["result"]))
            for test in stored["tests"]
        }
        return cls(*tabulated_fields(stored), tests)
