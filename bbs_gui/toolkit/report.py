"""What a report says.

The report of one analysis has a first page that stands alone: the answer, its subset, the warnings, the parameters,
how the data were read, and one plot. The report of a project starts with a summary of every analysis.
"""

import datetime
from collections.abc import Iterator, Sequence

from bbs_engine import __version__
from bbs_engine.datasets.data_set import DataSet
from bbs_engine.wording import counted, listed

from ..document.project import AnalysisRecipe, Project, ReportOptions
from ..findings.findings import Plot, Tabulation, Text, texts
from ..findings.grid import Entry, Grid
from ..findings.parameters import parameter_lines, parameter_words
from ..findings.report import Block, Report
from ..locations import APP_NAME
from .context import Context
from .lives import lives_of
from .names import source_name, title_of
from .plotting import as_edited
from .running import Outcome

SECTIONS = {"data": "Data and their source", "methods": "Methods"}
_MOST_MODELS = 4


def reported_analyses(project: Project) -> list[AnalysisRecipe]:
    """Those that the report of the whole project has."""
    return [recipe for recipe in project.analyses if project.report.parts.get(recipe.id, True)]


def part_key(recipe: AnalysisRecipe, part: Plot | Tabulation) -> str:
    return f"{recipe.id}.{part.key}"


def includes(options: ReportOptions, recipe: AnalysisRecipe, part: Plot | Tabulation) -> bool:
    return options.parts.get(part_key(recipe, part), part.in_report)


def usual_title(context: Context) -> str:
    """That of one analysis's report, unless the user gives another."""
    recipe, project = context.recipe, context.project
    if recipe.name or any(source.conditions or source.analysis for source in recipe.inputs):
        return context.name
    data_sets = project.readable_data_sets(recipe)
    files = listed(data_set.table.source for data_set in data_sets)
    return ": ".join(filter(None, [title_of(recipe, context.tools), files]))


def analysis_report(lead: Outcome, others: Sequence[Outcome] = ()) -> Report:
    project = lead.context.project
    blocks = [*_chapter(lead, _notes(project.report))]
    for outcome in others:
        blocks += [Text("heading", outcome.context.name), *_chapter(outcome)]
    return _report(project, usual_title(lead.context), blocks, [lead, *others])


def project_report(
    project: Project, outcomes: Sequence[Outcome], changes: Grid | None = None, cautions: Sequence[str] = ()
) -> Report:
    """`changes` are the answers before and after data were replaced, and `cautions` are about that change."""
    blocks: list[Block] = [
        Text("heading", "Summary"),
        *texts("warning", cautions),
        summary(outcomes),
        *_notes(project.report),
    ]
    blocks += [Text("heading", changes.title), changes] if changes else []
    for outcome in outcomes:
        blocks += [Text("heading", outcome.context.name), *_chapter(outcome)]
    return _report(project, "Life-data report", blocks, outcomes)


def summary(outcomes: Sequence[Outcome]) -> Grid:
    rows: list[list[Entry]] = []
    for outcome in outcomes:
        project, recipe = outcome.context.project, outcome.context.recipe
        sources = (source for behind in project.analyses_behind(recipe)[::-1] for source in behind.inputs)
        data = dict.fromkeys(source.part if source.analysis else source_name(project, source) for source in sources)
        rows.append(
            [outcome.context.name, "; ".join(filter(None, data)), " ".join(_model_words(outcome)), outcome.summary]
        )
    return Grid("Every analysis", ["Analysis", "Data", "Model", "Answer"], rows).without_empty_columns()


def _model_words(outcome: Outcome, with_bounds: bool = False) -> list[str]:
    """A sentence on the parameters of each fitted life that the answer rests on."""
    context, sentences = outcome.context, []
    lives = lives_of(context) if outcome.findings and context.tool.lives else {}
    for used in list(lives.values())[:_MOST_MODELS]:
        if (analysis := used.analysis) is None or analysis.model is None:
            continue
        result, is_adopted = analysis[analysis.model], bool(analysis.settings.adopted)
        if with_bounds:
            level = analysis.settings.confidence.percent
            opening = " ".join(filter(None, ["The model", used.label, "is"]))
            sentences.append(f"{opening} {parameter_words(result, used.unit)}. These {level} bounds are its own.")
        elif result.fit.distribution:
            values = ", ".join(parameter_lines(result.fit.distribution, used.unit))
            name = " ".join(filter(None, [result.fit.name, "(adopted)" * is_adopted, used.label]))
            sentences.append(f"{name}: {values}.")
    return [
        *sentences,
        *[f"The parameters of the other {len(lives) - _MOST_MODELS} are in the tables."] * (len(lives) > _MOST_MODELS),
    ]


def _report(project: Project, title: str, body: Sequence[Block], outcomes: Sequence[Outcome]) -> Report:
    options = project.report
    title = options.title.strip() or title
    # The date comes first, as it would be reversed after a name that is written from right to left.
    byline = " · ".join(filter(None, [datetime.date.today().isoformat(), options.author.strip()]))
    blocks: list[Block] = [Text("title", title), Text("byline", byline), *body]
    used = {id for outcome in outcomes if outcome.findings for id in project.data_sets_behind(outcome.context.recipe)}
    if used and options.parts.get("data", True):
        blocks.append(Text("heading", "Data"))
        for data_set in (data_set for data_set in project.data_sets if data_set.id in used):
            blocks += [*texts("subheading", [data_set.name] * (len(used) > 1)), *_source(data_set)]
    if options.parts.get("methods", True):
        methods = [method for outcome in outcomes if outcome.findings for method in outcome.findings.methods]
        blocks += [
            Text("heading", "Methods"),
            *texts("bullet", [*dict.fromkeys(methods), f"{APP_NAME} {__version__}."]),
        ]
    return Report(title, options.author, options.page_size, tuple(blocks), options.logo)


def _notes(options: ReportOptions) -> list[Text]:
    lines = texts("body", map(str.strip, options.notes.splitlines()))
    return [Text("subheading", "Notes"), *lines] if lines else []


def _chapter(outcome: Outcome, notes: Sequence[Text] = ()) -> Iterator[Block]:
    if (findings := outcome.findings) is None:
        yield Text("body", outcome.summary)
        return
    options, recipe = outcome.context.project.report, outcome.context.recipe
    plots = [plot for plot in findings.plots if includes(options, recipe, plot)]
    charts = [chart for plot in plots for chart in as_edited(outcome.context, plot.key, plot.draw())]
    yield from findings.in_order
    yield from texts("body", _model_words(outcome, with_bounds=True))
    yield from texts("note", _reading(outcome.context))
    yield from charts[:1]
    yield from notes
    for table in findings.tables:
        for grid in table.tabulate() if includes(options, recipe, table) else ():
            if grid.rows:
                yield from (Text("subheading", grid.title), grid)
    yield from charts[1:]


def _reading(context: Context) -> Iterator[str]:
    for data in (parts := context.data_read):
        what = f'"{data.name}" was' if len(parts) > 1 else "the data were"
        reading = [
            f"{data.extraction.record.summary()}. {context.account(data).words()}",
            *(note.text for note in data.notes),
        ]
        yield f"How {what} read: {' '.join(reading)}"
        yield " ".join(rows.words() for rows in data.extraction.set_aside)


def _source(data_set: DataSet) -> Iterator[Block]:
    table = data_set.table
    edited = ", edited after it was read" if table.edited and table.checksum else ""
    yield Text("body", f"{table.source}, {counted(len(table), 'row')}{edited}.")
    if table.checksum:
        yield Text("note", f"SHA-256 as read: {table.checksum}")
    if len(rows := table.rows[table.left_out]):
        yield Text("bullet", f"Rows left out: {', '.join(map(str, rows[:40]))}{', …' if len(rows) > 40 else '.'}")
    for name, keys in data_set.roles.left_out_values.items():
        spellings = table.column(name).categories[0]
        values = listed((spellings.get(key, key) or "empty" for key in keys), "or")
        yield Text("bullet", f'Left out where "{name}" is {values}.')
    for column in data_set.derived:
        yield Text("bullet", f'Column "{column.name}" is computed: {column.words()}.')
