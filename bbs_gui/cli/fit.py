"""Fit models to a data file, and print the ranking and the parameters."""

import argparse
import os
import sys
from collections.abc import Mapping
from dataclasses import replace

from bbs_engine import Analysis, InputError, Quantity, Settings, analyze
from bbs_engine.distributions import family_of
from bbs_engine.fitting.result import METHODS
from bbs_engine.importing.extraction import extract

from ..document.project import Project
from ..document.project_file import SUFFIX, is_project, save_project
from ..report.content import build_report
from ..report.writing import report_format, write_report
from ..tables import results
from .common import (
    add_model_arguments,
    chosen_confidence,
    chosen_models,
    console_progress,
    number_list,
    overruled,
    print_json,
    workers,
)
from .data_options import add_data_arguments, project_from
from .fit_json import analysis_json


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_arguments(parser)
    add_model_arguments(parser)
    group = parser.add_argument_group("fitting and answers")
    group.add_argument("--method", choices=METHODS, help="default mle; the others are median-rank regression")
    group.add_argument(
        "--fix", action="append", default=[], metavar="MODEL.PARAMETER=VALUE", help="such as weibull.shape=2"
    )
    group.add_argument("--at", metavar="TIMES", help="reliability at these times")
    group.add_argument("--b-life", metavar="PERCENTS", help="life at these percentages failed; default 10")
    group.add_argument("--p-values", action="store_true", help="bootstrap the goodness-of-fit tests")
    group.add_argument("--replicates", type=int, metavar="N", help="of a bootstrap; default 1000")
    group = parser.add_argument_group("files to write")
    group.add_argument("--report", action="append", default=[], metavar="OUT", help=".pdf, .html, .docx or .xlsx")
    group.add_argument("--title")
    group.add_argument("--author")
    group.add_argument("--notes")
    group.add_argument("--page-size", choices=("A4", "Letter"))
    group.add_argument("--save", metavar="OUT.bbs", help="a project")


def _fixed(options: argparse.Namespace, settings: Settings) -> Mapping[str, Mapping[str, float]]:
    fixed = {model: dict(values) for model, values in settings.fixed.items()}
    for rule in options.fix:
        name, _, value = rule.partition("=")
        model, dot, parameter = name.partition(".")
        numbers = list(number_list(value, "--fix").values()) if dot and value else []
        if len(numbers) != 1:
            raise InputError(f'--fix takes MODEL.PARAMETER=VALUE, such as weibull.shape=2, not "{rule}".')
        if family_of(model).key not in settings.models:
            raise InputError(f"--fix names {model}, which is not among the models to fit. Add it to --models.")
        fixed.setdefault(family_of(model).key, {})[parameter.strip()] = numbers[0]
    return fixed


def _typed_quantities(options: argparse.Namespace, settings: Settings) -> dict[str, dict[str, Quantity]]:
    """By kind, then keyed as typed. What a project keeps is used where nothing was typed."""
    typed = {"b_life": number_list(options.b_life, "--b-life"), "reliability": number_list(options.at, "--at")}
    return {
        kind: {key: Quantity(kind, at) for key, at in values.items()}
        or {f"{q.at:.15g}": q for q in settings.quantities if q.kind == kind}
        for kind, values in typed.items()
    }


def _check_outputs(options: argparse.Namespace) -> None:
    for path in options.report:
        report_format(path)
        if any(
            source and os.path.realpath(path) == os.path.realpath(source)
            for source in (options.file, options.suspensions)
        ):
            raise InputError(f"The report would overwrite the data in {path}. Choose another name.")
    if options.save and not is_project(options.save):
        raise InputError(f"A project's name must end in {SUFFIX}, unlike {options.save}.")


def run(options: argparse.Namespace) -> None:
    _check_outputs(options)
    project = project_from(options)
    assert project.table is not None
    typed = _typed_quantities(options, project.settings)
    asked = [quantity for found in typed.values() for quantity in found.values()]
    settings = overruled(
        project.settings,
        models=chosen_models(options),
        delta=options.delta,
        method=options.method,
        confidence=chosen_confidence(options, project.settings.confidence),
        quantities=tuple(dict.fromkeys([*asked, *(q for q in project.settings.quantities if q.kind not in typed)])),
        p_values=options.p_values or None,
        replicates=options.replicates,
        seed=options.seed,
    )
    settings = replace(settings, fixed=_fixed(options, settings))
    report = overruled(
        project.report, title=options.title, author=options.author, notes=options.notes, page_size=options.page_size
    )
    extraction = extract(project.table, project.roles)
    notes = [*project.table.notes, *extraction.notes]
    project = replace(project, settings=settings, report=report)
    with workers(options.workers, settings.p_values or settings.confidence.method == "bootstrap") as executor:
        analysis = analyze(
            extraction.data, settings, unit=project.roles.unit, executor=executor, progress=console_progress()
        )
    _write_files(options, project, analysis, extraction.notes)
    for line in (*(f"Note: {note}" for note in notes), *(f"Warning: {warning}" for warning in analysis.warnings())):
        print(line, file=sys.stderr)
    if options.json:
        print_json(analysis_json(analysis, typed, notes))
    else:
        print(_as_text(analysis))


def _write_files(options: argparse.Namespace, project: Project, analysis: Analysis, notes: tuple[str, ...]) -> None:
    if options.save:
        save_project(project, options.save)
    if options.report:
        from ..platform_check import start_without_display

        start_without_display()
        report = build_report(project, analysis, notes)
        for path in options.report:
            write_report(report, path)


def _as_text(analysis: Analysis) -> str:
    parts = [
        f"{analysis.data.summary()}.\n{analysis.verdict}",
        results.ranking(analysis).as_text(),
        results.bs_test_sentence(analysis),
    ]
    for result in analysis.results:
        fit = result.fit
        if fit.status == "ok":
            parts.append(results.parameters(analysis, result).as_text())
        else:
            parts.append(f"{fit.name}, {results.STATUS_WORDS[fit.status]}: {fit.message}")
        if fit.distribution:
            parts.append(results.answers(analysis, result).as_text())
        if result.properties:
            parts[-1] += "\n" + results.shape_sentences(result.properties, analysis.unit)
    return "\n\n".join(filter(None, parts))
