"""Running an analysis, and adding what every one must say: what it leaves out or assumes, and its doubts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bbs_engine import Data, InputError
from bbs_engine.data.kinds import KINDS
from bbs_engine.datasets.tracing import left_out_words
from bbs_engine.distributions import FAMILIES
from bbs_engine.importing.doubts.doubt import Doubt, settling
from bbs_engine.wording import counted, quoted

from ..findings.findings import Findings, Offer, Text
from ..output.remedies import doubt_remedies
from .context import Context
from .tool import Obstacle


@dataclass(frozen=True, eq=False)
class Outcome:
    """An analysis's complete findings or, if it has none, the reason."""

    context: Context
    findings: Findings | None = None
    error: InputError | None = None

    @property
    def summary(self) -> str:
        """The answer alone. It never hides that there is more to read before trusting it."""
        if self.findings is None:
            return f"There is no result. {self.error}"
        doubts = [text.marked for text in self.findings.warnings if text.role == "doubt"]
        others = len(self.findings.warnings) - len(doubts)
        return " ".join([*doubts, self.findings.headline, *[f"Read its {counted(others, 'warning')}."] * bool(others)])


def stages(context: Context) -> Iterator[Findings]:
    """Ever fuller findings. Once the last is known, it comes at once and alone."""
    complete_findings = context.remember(("findings", context.signature()), list[Findings])
    if complete_findings:
        yield complete_findings[0]
        return
    tool, scope, warnings = context.tool, scope_of(context), [*_input_warnings(context)]
    for findings in tool.findings(context, context.recipe.choices):
        latest = replace(findings, scope=[*scope, *findings.scope], warnings=[*warnings, *findings.warnings])
        yield latest
    complete_findings.append(latest)


def complete(context: Context) -> Findings:
    """The answer to sign, whatever else its page is showing."""
    if name := context.tool.previews:
        context = replace(context, recipe=context.recipe.choosing(**{name: getattr(context.tool.choices(), name)}))
    with context.progress.watching():
        *_, findings = stages(context)
    return findings


def outcome_of(context: Context) -> Outcome:
    try:
        return Outcome(context, complete(context))
    except InputError as error:
        return Outcome(context, error=error)


def check_rows(context: Context) -> None:
    """Raises an Obstacle while it is in doubt what the rows are. The window then shows that, and no answer."""
    for reader, data, label in _data_behind(context):
        for doubt in data.account.doubts if reader.tool.reads_roles else ():
            if doubt.about_rows:
                text = f"{label}{doubt.text}\n\nSettle this to see the answer. The Data pane has every other reading."
                raise Obstacle(InputError(text), _doubt_text(doubt, data, label).offers)


def _data_behind(context: Context) -> list[tuple[Context, Data, str]]:
    """Every subset that the answer rests on, with the analysis that reads it, and a label unless it is the only one."""
    readers = [context.of(recipe) for recipe in context.project.analyses_behind(context.recipe)]
    subsets = [(reader, reader.read(source)) for reader in readers for source in reader.recipe.data_sources]
    are_several = len({(data.data_set.id, data.conditions) for _, data in subsets}) > 1
    return [(reader, data, f"{data.data_set.name}: " * are_several) for reader, data in subsets]


def scope_of(context: Context) -> list[str]:
    def whose(reader: Context, data: Data, label: str) -> str:
        """A subset that only one of several analyses has must not seem to hold for them all."""
        if not label or reader is context:
            return label
        return f'"{reader.name}": ' if reader.recipe.name else f"One analysis of {data.data_set.name}: "

    sentences = []
    for reader, data, label in _data_behind(context):
        sentences += [whose(reader, data, label) + data.selection.words()] if data.conditions else []
        sentences += [label + words] if (words := left_out_words(data)) else []
    for reader in map(context.of, context.project.analyses_behind(context.recipe)):
        if reader.settings.adopted and reader.tool.fits_own_data(reader.recipe):
            where = "" if reader is context else f' in "{reader.name}"'
            name = FAMILIES[reader.settings.adopted].name
            sentences.append(f"The author adopted {name} as the model{where}, in place of the program's choice.")
    return list(dict.fromkeys(sentences))


def _input_warnings(context: Context) -> Iterator[Text]:
    warnings: dict[str, Text] = {}
    for reader, data, label in _data_behind(context):
        doubts = [_doubt_text(doubt, data, label) for doubt in data.account.doubts] if reader.tool.reads_roles else []
        for text in (*doubts, *(Text("warning", label + caution) for caution in data.selection.cautions)):
            warnings.setdefault(text.text, text)
    yield from warnings.values()
    project = context.project
    ids = [
        *(recipe.id for recipe in project.analyses_behind(context.recipe)),
        *project.data_sets_behind(context.recipe),
    ]
    if unknown := list(dict.fromkeys(name for id in ids for name in project.foreign.unknown_fields(id))):
        yield Text(
            "warning",
            f"A later version of the program saved choices that this one does not know: {quoted(unknown)}. "
            "They are kept, but this answer ignores them.",
        )


def _doubt_text(doubt: Doubt, data: Data, label: str) -> Text:
    offers = [
        *([Offer(f"Analyse it as {KINDS[doubt.may_be]}", kind=doubt.may_be)] if doubt.may_be else []),
        *(
            Offer(way.label, way.roles, leave_out=way.leave_out, second_file=way.second_file)
            for way in doubt.alternatives
        ),
        Offer("It is right as read", settling(data.roles, doubt.key)),
    ]
    offers = [replace(offer, data_set=data.data_set.id) for offer in offers]
    return Text("doubt", label + doubt.text, tuple(offers), doubt_remedies(doubt))
