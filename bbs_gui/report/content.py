"""What a report says, described once for every format."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from bbs_engine import Analysis, __version__
from bbs_engine.importing.roles import COLUMN_ROLES
from bbs_engine.wording import listed

from ..document.project import Project
from ..locations import APP_NAME
from ..plots.catalogue import CHARTS, build_chart
from ..plots.chart import Chart
from ..plots.study_charts import against_sample_size
from ..plots.subject import Subject, selected_model
from ..tables import results
from ..tables.grid import Grid
from ..tables.simulation import describe_study, models_and_bounds, paper_layout

CITATION = (
    "Vila, R., Leão, J., Saulo, H., Nabeed, M. and Santos-Neto, M. "
    "On a bimodal Birnbaum-Saunders distribution with applications to lifetime data."
)
_BOUND_METHODS = {
    "lr-adjusted": (
        "The bounds span the values whose profile likelihood lies above a cut-off, "
        "widened for few failures by Student's t."
    ),
    "lr": "The bounds span the values whose profile likelihood lies above the χ² cut-off.",
    "wald": "The bounds come from the observed information by the delta method, on a scale that keeps them in range.",
    "bootstrap": (
        "The bounds are bias-corrected percentiles of refits to samples drawn from the model and censored like "
        "the data."
    ),
    "paper": "The bounds follow the paper and treat δ as known, which understates the uncertainty.",
}


@dataclass(frozen=True)
class Text:
    role: Literal["title", "byline", "heading", "subheading", "verdict", "body", "bullet", "note"]
    text: str


Block: TypeAlias = Text | Grid | Chart


@dataclass(frozen=True)
class Report:
    title: str
    author: str
    page_size: str
    blocks: tuple[Block, ...]


def build_report(project: Project, analysis: Analysis, reading_notes: Sequence[str]) -> Report:
    options = project.report
    assert project.table is not None
    title = options.title.strip() or f"Life-data analysis of {project.table.source}"
    sections = {
        "data": ("Data", lambda: _data(project, analysis, reading_notes)),
        "statistics": ("Descriptive statistics", lambda: [results.statistics(analysis.description)]),
        "ranking": ("Ranking", lambda: _ranking(analysis)),
        "answers": ("Answers", lambda: _answers(project, analysis)),
        "parameters": ("Parameters", lambda: _parameters(analysis)),
        "plots": (
            "Plots",
            lambda: [build_chart(key, Subject(analysis, project.plot)) for key in options.plots if key in CHARTS],
        ),
        "simulation": ("Simulation", lambda: _simulation(project)),
        "methods": ("Methods", lambda: _methods(analysis)),
    }
    blocks: list[Block] = [
        Text("title", title),
        Text("byline", " · ".join(filter(None, [options.author.strip(), datetime.date.today().isoformat()]))),
        *_summary(project, analysis),
    ]
    for key, (heading, build) in sections.items():
        if key in options.sections and (found := list(build())):
            blocks += [Text("heading", heading), *found]
    return Report(
        title,
        options.author,
        options.page_size,
        tuple(block for block in blocks if not isinstance(block, Text) or block.text),
    )


def _summary(project: Project, analysis: Analysis) -> Iterator[Block]:
    chosen = analysis[selected_model(analysis, project.plot)]
    yield Text("verdict", analysis.verdict)
    yield Text("body", f"{analysis.data.summary()}.")
    if chosen.properties:
        yield Text("body", f"{chosen.fit.name}: {results.shape_sentences(chosen.properties, analysis.unit)}")
    if warnings := analysis.warnings():
        yield Text("subheading", "Warnings")
        yield from (Text("bullet", warning) for warning in warnings)
    if project.report.notes.strip():
        yield Text("subheading", "Notes")
        yield from (Text("body", line) for line in project.report.notes.splitlines() if line.strip())


def _data(project: Project, analysis: Analysis, reading_notes: Sequence[str]) -> Iterator[Block]:
    table, roles = project.table, project.roles
    assert table is not None
    yield Text(
        "body",
        f"{table.source}, {len(table):,} "
        f"rows{', edited after it was read' if table.edited and table.checksum else ''}.",
    )
    if table.checksum:
        yield Text("note", f"SHA-256 as read: {table.checksum}")
    yield Text(
        "bullet",
        "Columns: "
        + "; ".join(
            f'{label.lower()} "{roles.columns[role]}"' for role, label in COLUMN_ROLES.items() if role in roles.columns
        )
        + ".",
    )
    yield from (Text("bullet", note) for note in (*reading_notes, *table.notes))
    if len(rows := table.rows[table.left_out]):
        yield Text("bullet", f"Rows left out: {', '.join(map(str, rows[:40]))}{', …' if len(rows) > 40 else '.'}")
    for name, keys in roles.left_out_values.items():
        spellings = table.column(name).categories[0]
        yield Text(
            "bullet",
            f'Left out where "{name}" is {listed((spellings.get(key, key) or "empty" for key in keys), "or")}.',
        )


def _ranking(analysis: Analysis) -> Iterator[Block]:
    yield results.ranking(analysis)
    yield Text("body", results.bs_test_sentence(analysis))
    for fit in analysis.fits:
        if fit.status != "ok":
            yield Text("bullet", f"{fit.name}, {results.STATUS_WORDS[fit.status]}: {fit.message}")


def _answers(project: Project, analysis: Analysis) -> Iterator[Block]:
    chosen = analysis[selected_model(analysis, project.plot)]
    if chosen.fit.distribution:
        yield Text("subheading", chosen.fit.name)
        yield results.answers(analysis, chosen)
    models = [fit.model for fit in analysis.fits if fit.status == "ok"]
    if len(models) > 1 and analysis.settings.quantities:
        yield Text("subheading", "The cost of the model choice")
        yield results.kept_answers(analysis, models).without_empty_columns()


def _parameters(analysis: Analysis) -> Iterator[Block]:
    for result in analysis.results:
        if result.fit.status == "ok":
            yield Text("subheading", result.fit.name)
            yield results.parameters(analysis, result)


def _simulation(project: Project) -> Iterator[Block]:
    simulation = project.simulation
    if simulation is None or not simulation.cells:
        return
    yield Text("body", describe_study(simulation))
    for grid in (
        *(paper_layout(simulation, model) for model in simulation.study.models),
        models_and_bounds(simulation),
    ):
        yield Text("subheading", grid.title)
        yield grid
    if len(simulation.study.sizes) > 1:
        yield against_sample_size(simulation)


def _methods(analysis: Analysis) -> Iterator[Block]:
    settings = analysis.settings
    by_method: dict[str, list[str]] = {}
    for fit in analysis.fits:
        by_method.setdefault(fit.method_name, []).append(fit.name)
    yield from (
        Text("bullet", f"{listed(names)}: {method[0].lower()}{method[1:]}.") for method, names in by_method.items()
    )
    yield Text(
        "bullet",
        f"{settings.confidence.describe()}. {_BOUND_METHODS[settings.confidence.method.removesuffix('-loglog')]}",
    )
    yield Text(
        "bullet",
        "Only a model with an ordinary maximum (status ok) is ranked. "
        "Standard errors come from the observed information.",
    )
    yield Text("bullet", f"Random seed {settings.seed}. {APP_NAME} {__version__}.")
    if "bbs" in settings.models:
        yield Text("bullet", f"BBS is the bimodal Birnbaum-Saunders distribution of: {CITATION}")
