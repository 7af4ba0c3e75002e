"""What every laboratory function returns: figures for programs, and tables and charts for people."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...case.document import nest, to_toml
from ...case.loading import case_from_keys
from ...case.schema import IAM
from ...case.values import Findings
from ...errors import Fault, InputError, refusal
from ...formats.files import check_output, write_file
from ...notices import Notice, json_fields, warning, warning_texts
from ...version import __version__
from .content import ReportContent

REPORT_ENDINGS = (".xlsx", ".pdf")
CASE_ENDINGS = (".toml", ".json", ".xlsx", ".xlsm")
_IAM_KEYS = frozenset(spec.key for spec in IAM) - {"tubes"}


@dataclass(repr=False)
class Report(ReportContent):
    """The result of a laboratory command. `to_dict()` and `report["key"]` give the fields of the command's JSON."""

    case_keys: dict[str, Any] | None = None
    """The result of a fit as the keys of a case."""
    assumed: Notice | None = None
    """A warning of what the case will have although it was not measured."""
    with_iam: Callable[[dict[str, Any]], "Report"] | None = None
    """Repeats the fit with the IAM held at the given keys."""

    def __getitem__(self, key: str) -> Any:
        return self.to_dict()[key]

    def to_dict(self) -> dict[str, Any]:
        return self.figures | {"version": __version__} | json_fields(self.notices)

    def write_workbook(self, path: str | os.PathLike[str]) -> None:
        """Write the report with its charts as a workbook (.xlsx)."""
        from .workbook import report_workbook

        check_output(Path(path), self.inputs, (".xlsx",))
        write_file(Path(path), report_workbook(self))

    def write_pdf(self, path: str | os.PathLike[str]) -> None:
        """Write the report as a PDF. It has the same content as the workbook."""
        from .pdf import missing_letters, report_pdf

        check_output(Path(path), self.inputs, (".pdf",))
        write_file(Path(path), report_pdf(self))
        self.notices += [notice for notice in missing_letters(self) if notice not in self.notices]

    def write_case(self, path: str | os.PathLike[str], **keys: Any) -> list[str]:
        """Write a fit as a case file or an input workbook, with further keys such as `name`, `area` or `k50`.

        If an IAM is among the keys, the data are fitted again with it held. Returns the warnings that the case gives.
        """
        return warning_texts(self.save_case(Path(path), keys))

    def save_case(self, target: Path, keys: dict[str, Any]) -> list[Notice]:
        """Do what `write_case` does, and return notices in place of texts."""
        if self.case_keys is None or self.with_iam is None:
            raise refusal(target, "only the report of a fit can be written as a case")
        check_output(target, self.inputs, CASE_ENDINGS)
        if iam := {key: keys.pop(key) for key in _IAM_KEYS & keys.keys()} | dict(keys.pop("iam", {})):
            again = warning(
                "case-from-new-fit",
                "The case comes from a new fit with the given IAM held, so it may differ from the report.",
                "To have the same parameters in the report, give the IAM to fit() itself.",
            )
            return [again] * (self["method"] == "quasi-dynamic") + self.with_iam(iam).save_case(target, keys)
        assumed = [self.assumed] if self.assumed else []
        given = {"name": self.inputs[0].stem, **self.case_keys, **keys}
        if assumed:
            given["comments"] = f"{given.get('comments', '')} {assumed[0].message}".strip()
        try:
            case = case_from_keys(given, Findings(f"{target} (not written)"), given["name"])
        except InputError as error:
            raise InputError(*(self._of_the_fit(fault, keys) for fault in error.faults)) from None
        ending = target.suffix.lower()
        if ending == ".toml":
            content = ("".join(f"# {notice}\n" for notice in assumed) + to_toml(case.given)).encode("utf-8")
        elif ending == ".json":
            import json

            content = json.dumps(nest(case.given), indent=2).encode("ascii")
        else:
            from ...workbook.writer import input_workbook, macro_workbook

            content = (macro_workbook if ending == ".xlsm" else input_workbook)(case)
        write_file(target, content)
        return assumed + case.notices

    def _of_the_fit(self, fault: Fault, typed: dict[str, Any]) -> Fault:
        """Reword a fault of the case. Its own advice is for a mistyped value, and does not help with a fitted one."""
        if fault.key in typed or fault.key not in self["parameters"]:
            return fault
        return Fault(
            fault.where,
            f"the fit gives {fault.key} = {self['parameters'][fault.key]:.4g}, which no collector can have; "
            f"see the report's warnings, and add data or hold it with --fix {fault.key}=VALUE",
            fault.key,
        )
