"""What a stored survey comes to, and the one HTML file that shows it. Imports `store`, `planning` and below."""

from groundstation.report.caveats import no_figure_notice, notices
from groundstation.report.findings import Findings, assess
from groundstation.report.page import render_report

__all__ = ["Findings", "assess", "no_figure_notice", "notices", "render_report"]
