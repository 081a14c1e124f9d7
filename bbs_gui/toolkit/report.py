"""What a report says. Its first page stands alone: the answer, the warnings, how the data were read, and one plot."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bbs_engine import InputError, __version__
from bbs_engine.wording import counted, listed, without_options

from ..document.project import Project, ReportOptions
from ..findings.findings import Findings, Plot, Tabulation, Text, texts
from ..findings.report import Block, Report
from ..locations import APP_NAME
from ..work.context import Context
from .tool import Tool

SECTIONS = {"data": "Data and their source", "methods": "Methods"}


@dataclass(frozen=True, eq=False)
class Chapter:
    """One tool's share of a report. Without findings, `problem` says why."""

    tool: Tool
    findings: Findings | None
    problem: str = ""

    def includes(self, part: Plot | Tabulation, options: ReportOptions) -> bool:
        return options.parts.get(f"{self.tool.key}.{part.key}", part.in_report)


def is_included(tool: Tool, project: Project, tools: Sequence[Tool]) -> bool:
    """Beside the tool that leads, a report has those that the user has set up, unless told otherwise."""
    is_set_up = tool is not tools[0] and tool.choices_in(project) != tool.choices()
    return project.report.parts.get(tool.key, is_set_up) and (tool.key in project.tools or tool is tools[0])


def chapters_of(context: Context, lead: Tool, tools: Sequence[Tool], leading: Findings | None = None) -> list[Chapter]:
    """`leading` are the lead tool's findings, if they are already known."""
    chapters = [Chapter(lead, leading or lead.complete(context))]
    for tool in tools:
        if tool is not lead and is_included(tool, context.project, tools):
            try:
                chapters.append(Chapter(tool, tool.complete(context)))
            except InputError as error:
                chapters.append(Chapter(tool, None, getattr(error, "text", str(error))))
    return chapters


def build_report(context: Context, chapters: Sequence[Chapter]) -> Report:
    project, lead = context.project, chapters[0].tool
    options, context = project.report, lead.context(context)
    source = f": {context.table.source}" if lead.uses_data(project) else ""
    title = options.title.strip() or f"{lead.title}{source}"
    # The date comes first, as it would be reversed after a name that is written from right to left.
    byline = " · ".join(filter(None, [datetime.date.today().isoformat(), options.author.strip()]))
    blocks: list[Block] = [Text("title", title), Text("byline", byline)]
    reading = (
        [f"{context.extraction.data.summary()}. {lead.account(context).words()}", *map(without_options, context.notes)]
        if lead.reads_lives(project)
        else []
    )
    set_aside = [own.words() for own in context.extraction.set_aside] if lead.reads_lives(project) else []
    for index, chapter in enumerate(chapters):
        if index:
            blocks.append(Text("heading", chapter.tool.title))
        blocks += _chapter(chapter, options, reading if index == 0 else None, set_aside)
    if options.parts.get("data", True) and any(
        chapter.tool.uses_data(project) and chapter.findings for chapter in chapters
    ):
        blocks += [Text("heading", "Data"), *_source(project)]
    if options.parts.get("methods", True):
        methods = [method for chapter in chapters if chapter.findings for method in chapter.findings.methods]
        blocks += [
            Text("heading", "Methods"),
            *texts("bullet", [*dict.fromkeys(methods), f"{APP_NAME} {__version__}."]),
        ]
    return Report(title, options.author, options.page_size, tuple(blocks))


def _chapter(
    chapter: Chapter, options: ReportOptions, reading: list[str] | None, set_aside: list[str]
) -> Iterator[Block]:
    """`reading` is None for all but the first chapter."""
    if (findings := chapter.findings) is None:
        yield Text("body", f"There is no result. {chapter.problem}")
        return
    charts = [chart for plot in findings.plots if chapter.includes(plot, options) for chart in plot.draw()]
    yield from (text for text in findings.warnings if text.role == "doubt")
    yield from findings.lead
    yield from (text for text in findings.warnings if text.role != "doubt")
    if reading:
        yield Text("note", f"How the data were read: {' '.join(reading)}")
        yield from texts("note", [" ".join(set_aside)])
    yield from charts[:1]
    if reading is not None and options.notes.strip():
        yield Text("subheading", "Notes")
        yield from texts("body", map(str.strip, options.notes.splitlines()))
    for table in findings.tables:
        for grid in table.tabulate() if chapter.includes(table, options) else ():
            if grid.rows:
                yield from (Text("subheading", grid.title), grid)
    yield from charts[1:]


def _source(project: Project) -> Iterator[Block]:
    table, roles = project.table, project.roles
    assert table is not None
    edited = ", edited after it was read" if table.edited and table.checksum else ""
    yield Text("body", f"{table.source}, {counted(len(table), 'row')}{edited}.")
    if table.checksum:
        yield Text("note", f"SHA-256 as read: {table.checksum}")
    if len(rows := table.rows[table.left_out]):
        yield Text("bullet", f"Rows left out: {', '.join(map(str, rows[:40]))}{', …' if len(rows) > 40 else '.'}")
    for name, keys in roles.left_out_values.items():
        spellings = table.column(name).categories[0]
        values = listed((spellings.get(key, key) or "empty" for key in keys), "or")
        yield Text("bullet", f'Left out where "{name}" is {values}.')
