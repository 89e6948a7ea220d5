"""From the boat's card to a survey's result: keep the pictures, count them, estimate and report."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from firmware.protocol.card import SHUTTER_PRESSED, STORED
from groundstation.errors import InputError
from groundstation.locale import load_language
from groundstation.report import Findings, assess, no_figure_notice, notices, render_report
from groundstation.stock import Population, Seen
from groundstation.store import Card, CardRow, Farm, ShotCount, StoredSurvey, read_card, write_whole
from groundstation.store.boat_wifi import fetch_card
from groundstation.store.trip_archive import is_archive, read_archive

__all__ = ["SurveyResult", "import_card", "import_wifi", "summarise"]

Progress = Callable[[int, int], None]


@dataclass(frozen=True)
class SurveyResult:
    """`warnings` are what went wrong with the card, and whatever undermines the figure."""

    findings: Findings
    report: Path
    warnings: tuple[str, ...]

    @property
    def survey_id(self) -> int:
        return self.findings.survey.id

    @property
    def outcome(self) -> str:
        return self.findings.outcome

    @property
    def reason(self) -> str | None:
        return self.findings.reason

    def to_json(self) -> dict[str, Any]:
        findings, survey = self.findings, self.findings.survey
        population, seen = findings.population, findings.seen
        return {
            "survey_id": str(survey.id),
            "pond": findings.plan.pond.name,
            "simulated": survey.simulated,
            "borrowed_photos": survey.borrowed_photos,
            "outcome": findings.outcome,
            "reason": findings.reason,
            "stations_planned": len(findings.plan.stations),
            "stations_pictured": len(findings.pictured),
            "stations_counted": findings.stations_counted,
            "shrimp_counted": findings.shrimp_counted if findings.stations_counted else None,
            "duration_s": findings.duration_s,
            "energy_wh": {"predicted": findings.predicted_wh, "used": findings.used_wh},
            "population": population and {**_whole_shrimp(population), "calibrated": population.calibrated},
            "seen": seen and _whole_shrimp(seen),
            "no_population_reason": findings.no_population_reason,
            "unreachable_share": findings.plan.unreachable_share,
            "report": str(self.report),
            "warnings": list(self.warnings),
            **({"truth": survey.truth and asdict(survey.truth)} if survey.simulated else {}),
        }

    def describe(self) -> str:
        findings, survey = self.findings, self.findings.survey
        english = load_language("en")
        population, seen = findings.population, findings.seen
        kind = "Simulated survey" if survey.simulated else "Survey"
        lines = [
            f"{kind} {survey.id} of {findings.plan.pond.name}: {findings.outcome}. Of {len(findings.plan.stations)} "
            f"stations, {len(findings.pictured)} pictured and {findings.stations_counted} counted."
        ]
        if population and seen:
            figure = "about {0.estimate:rough} shrimp (95%: {0.low:rough} to {0.high:rough})"
            standing = "calibrated" if population.calibrated else "uncalibrated"
            standing = "meaningless with borrowed photos" if survey.borrowed_photos else standing
            lines.append(f"Population: {english.format(figure, population)}, {standing}.")
            lines.append(f"Seen:       {english.format(figure, seen)}, before correcting for those the camera misses.")
        else:
            lines.append(f"Population: no figure. {no_figure_notice(findings).text(english)}")
        if truth := survey.truth:
            lines.append(f"Truth:      {truth.population:,.0f} shrimp in the simulator; contacts: {truth.contacts}.")
        if findings.trips:
            lines.append(
                f"Sailing:    {english.duration(findings.duration_s)}, {findings.used_wh:.1f} Wh used of "
                f"{findings.predicted_wh:.1f} predicted; {findings.plan.unreachable_share:.0%} of the pond unreachable."
            )
        return "\n".join([*lines, f"Report:     {self.report}"])


def summarise(farm: Farm, survey_id: int, *, out: Path | None = None, language: str = "en") -> SurveyResult:
    """Estimate from what is stored, and write the report: to `out/report.html`, else beside the pictures."""
    return _summarise(farm, survey_id, out and out / "report.html", language)


def import_card(
    card: Path,
    data: Path,
    *,
    out: Path | None = None,
    language: str = "en",
    progress: Progress | None = None,
    pictures: Path | None = None,
) -> list[SurveyResult]:
    """Finish each survey that the card holds. It can be repeated or interrupted, and never changes the card.

    `card` may also be a trip downloaded from the boat's page. `pictures` is an action camera's card.
    Warnings about the whole card come with the first result.
    """
    load_language(language)
    with tempfile.TemporaryDirectory(prefix="tambak-") as scratch:
        content = read_archive(card, Path(scratch)) if is_archive(card) else read_card(card)
        return _import(content, str(card), data, out, language, progress, pictures)


def import_wifi(
    address: str,
    data: Path,
    *,
    out: Path | None = None,
    language: str = "en",
    progress: Progress | None = None,
    pictures: Path | None = None,
    fetching: Progress | None = None,
) -> list[SurveyResult]:
    """As `import_card`, from a boat at http://HOST:PORT. What the farm lacks is first copied to `data`/wifi."""
    load_language(language)

    @cache
    def sizes(survey_id: int) -> dict[tuple[int, str | None], int]:
        for simulated in (False, True):
            if survey_id in Farm.ids_in(data, simulated):
                with Farm(data, simulated) as farm:
                    return _kept_sizes(farm.survey(survey_id))
        return {}

    def have(row: CardRow, size: int) -> bool:
        return sizes(row.survey_id).get((row.station, row.utc)) == size

    content = fetch_card(address, data / "wifi", have, fetching)
    return _import(content, f"The boat's card, now copied to {data / 'wifi'},", data, out, language, progress, pictures)


def _import(
    content: Card,
    name_of_card: str,
    data: Path,
    out: Path | None,
    language: str,
    progress: Progress | None,
    pictures: Path | None,
) -> list[SurveyResult]:
    if pictures is not None:
        from groundstation.store.action_camera import with_photos

        content = with_photos(content, pictures)
    rows: dict[int, list[CardRow]] = defaultdict(list)
    for row in content.rows:
        rows[row.survey_id].append(row)
    with ExitStack() as stack:
        farms: dict[int, Farm] = {}
        for simulated in (True, False):
            if known := Farm.ids_in(data, simulated) & rows.keys():
                farms |= dict.fromkeys(known, stack.enter_context(Farm(data, simulated)))
        on_card = [*content.warnings, *(_stranger(each, len(rows[each]), data) for each in rows if each not in farms)]
        if not farms:
            raise InputError(" ".join([f"{name_of_card} holds nothing that can be imported.", *on_card]))
        ids = [survey_id for survey_id in rows if survey_id in farms]
        # Every picture is safe on disk before the slow work starts.
        warnings = {each: _keep(farms[each], each, rows[each], pictures is not None) for each in ids}
        warnings[ids[0]] += on_card
        _count(farms, progress)
        results = []
        for survey_id in ids:
            name = "report.html" if len(ids) == 1 else f"report-{survey_id}.html"
            result = _summarise(farms[survey_id], survey_id, out and out / name, language)
            results.append(replace(result, warnings=(*warnings[survey_id], *result.warnings)))
        return results


def _summarise(farm: Farm, survey_id: int, report: Path | None, language: str) -> SurveyResult:
    findings = assess(farm.survey(survey_id))
    report = (report or findings.survey.folder / "report.html").absolute()
    write_whole(report, render_report(findings, language).encode("utf-8"))
    english = load_language("en")
    return SurveyResult(findings, report, tuple(notice.text(english) for notice in notices(findings) if notice.urgent))


def _stranger(survey_id: int, rows: int, data: Path) -> str:
    if survey_id == 0:
        return f"Rows from a mission that Tambak did not plan were skipped: {rows}. `tambak count` counts any pictures."
    return (
        f"Survey {survey_id} is not in {data}, so its rows were skipped: {rows}. Is --data the folder that planned it?"
    )


def _kept_sizes(survey: StoredSurvey) -> dict[tuple[int, str | None], int]:
    """Of the pictures in the store, by station and time."""
    files = {(shot.station, shot.taken_utc): shot.picture for shot in survey.shots if shot.picture}
    return {key: file.stat().st_size for key, file in files.items() if file.is_file()}


def _keep(farm: Farm, survey_id: int, rows: Sequence[CardRow], camera_read: bool) -> list[str]:
    """Copy a survey's rows and pictures into the store. Returns warnings."""
    survey = farm.survey(survey_id)
    planned, kept = {station["number"] for station in survey.plan["stations"]}, _kept_sizes(survey)
    problems: dict[str, int] = defaultdict(int)
    for row in rows:
        if row.station not in planned:
            problems["rows for stations that it did not plan were skipped"] += 1
            continue
        known = (row.station, row.utc) in kept
        if row.status == SHUTTER_PRESSED:
            if not known and not camera_read:
                problems["pictures that wait on the action camera's card (import again with --pictures DIR)"] += 1
            continue
        picture = row.read_picture() if row.status == STORED else None
        if picture is None and row.status == STORED and not known:
            problems["pictures in the card's index are missing or cannot be read"] += 1
        farm.add_shot(row, picture)
    return [f"Survey {survey_id}: {problem}: {number}." for problem, number in problems.items()]


def _count(farms: dict[int, Farm], progress: Progress | None) -> None:
    """Count each stored picture that this version of the counter has not."""
    from groundstation.vision import Counter

    for farm in dict.fromkeys(farms.values()):
        counter = Counter(farm.teaching.model())
        version = counter.version()
        waiting = {
            shot.id: shot.picture
            for survey_id in farms
            if farms[survey_id] is farm
            for shot in farm.survey(survey_id).shots
            if shot.picture and shot.picture.is_file()
            if shot.counted is None or shot.counted.counter_version != version
        }
        counts = counter.count_files(waiting.values(), "pond")
        for done, (shot_id, count) in enumerate(zip(waiting, counts, strict=True), 1):
            farm.add_count(shot_id, ShotCount(version, count.status, count.count, count.marks, count.visibility))
            if progress:
                progress(done, len(waiting))


def _whole_shrimp(figure: Population | Seen) -> dict[str, int]:
    return {"estimate": round(figure.estimate), "low": round(figure.low), "high": round(figure.high)}
