import html
import re
import xml.etree.ElementTree
import zipfile
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import docx
import openpyxl
import pypdf
import pytest
from PySide6.QtGui import QImage
from pytest import approx

from bbs_engine import Settings, Study, analyze, simulate
from bbs_engine.cache import Cache
from bbs_gui.document.project import ReportOptions
from bbs_gui.findings.findings import Text
from bbs_gui.findings.grid import Grid, Number
from bbs_gui.findings.report import Report
from bbs_gui.findings.scales import PAPERS
from bbs_gui.output.pictures import export_charts
from bbs_gui.output.tables import delimited
from bbs_gui.output.writing import write_report
from bbs_gui.toolkit.report import analysis_report
from bbs_gui.toolkit.running import outcome_of
from bbs_gui.tools.simulation.choices import Simulation

from ..importing.awkward_files import FILES
from ..samples import (
    charts_of,
    context_of,
    every_kind_of_row,
    example,
    example_path,
    example_project,
    project_of,
    with_analysis,
)

HOSTILE = "=1+1 <b>x</b>"
MODELS = ("weibull", "bs", "lognormal")
pytestmark = pytest.mark.usefixtures("qapp")


def report_of(project):
    first, *others = (outcome_of(context_of(project, recipe)) for recipe in project.analyses)
    return analysis_report(first, others)


def changed(project, settings=None, report=None, **of_data_set):
    project = project.with_data_set(replace(project.data_sets[0], **of_data_set))
    recipe = replace(project.analyses[0], settings=settings or project.analyses[0].settings)
    return replace(project.with_analysis(recipe), report=report or project.report)


@pytest.fixture(scope="module")
def analysis():
    return analyze(example("generator_fans"), Settings(MODELS))


@pytest.fixture(scope="module")
def report():
    project = example_project("generator_fans")
    study = Study(("weibull:2,1",), (10, 20), models=("weibull",), replications=10)
    return report_of(
        changed(
            with_analysis(project, "simulation", study=study, finished=Simulation(study, tuple(simulate(study)))),
            table=replace(project.data_sets[0].table, source=HOSTILE),
            roles=replace(project.data_sets[0].roles, unit="<i>h</i>"),
            settings=Settings(MODELS),
            report=ReportOptions(title=HOSTILE, author="Test lab", notes=f"{HOSTILE}\x07", page_size="Letter"),
        )
    )


def text_of(path):
    if path.suffix == ".pdf":
        return "\n".join(page.extract_text() for page in pypdf.PdfReader(path).pages).replace("\t", " ")
    if path.suffix == ".html":
        return html.unescape(re.sub("<[^>]*>", " ", path.read_text("utf-8").split("<body>")[1]))
    if path.suffix == ".docx":
        return " ".join(node.text or "" for node in docx.Document(path).element.iter("{*}t"))
    cells = (cell.value for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row)
    return " ".join(f"{value:.3f}" if isinstance(value, float) else str(value) for value in cells if value is not None)


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".docx", ".xlsx"])
def test_every_format_says_the_same(report, tmp_path, suffix):
    write_report(report, path := tmp_path / f"report{suffix}")
    text = " ".join(text_of(path).split())
    in_order = [
        HOSTILE,
        "Test lab",
        "B10 life is",
        "Weibull is recommended",
        "How the data were read",
        "Ranking",
        "Simulation",
        "SHA-256",
        "Random seed 1",
    ]
    places = [text.index(part) for part in in_order]
    assert places == sorted(places)
    for part in ("-135.153", "274.305", "never fail", "B10 life (<i>h</i>)"):
        assert part in text


def test_the_pdf_has_vector_plots_and_numbered_letter_pages(report, tmp_path):
    write_report(report, tmp_path / "r.pdf")
    pages = pypdf.PdfReader(tmp_path / "r.pdf").pages
    assert (pages[0].mediabox.width, pages[0].mediabox.height) == (612, 792)
    assert not any(page.images for page in pages)
    assert f"Page 2 of {len(pages)}" in text_of(tmp_path / "r.pdf")
    assert "Kaplan-Meier" in text_of(tmp_path / "r.pdf")


def test_a_long_table_repeats_its_header_and_a_heading_stays_with_it(tmp_path):
    grid = Grid("Long", ["Unit", "Life"], [[f"unit{i}", Number(i)] for i in range(130)])
    write_report(
        Report("T", "", "A4", (*[Text("body", "Filler")] * 41, Text("heading", "Heading"), grid)), tmp_path / "r.pdf"
    )
    texts = [page.extract_text() for page in pypdf.PdfReader(tmp_path / "r.pdf").pages]
    assert all(("Life" in text) == ("unit" in text) for text in texts)
    assert all(("Heading" in text) == ("unit0" in text) for text in texts)
    assert sum(text.count("unit") for text in texts) == 130


def test_users_text_is_never_markup_or_a_formula(report, tmp_path):
    for suffix in (".html", ".xlsx"):
        write_report(report, tmp_path / f"r{suffix}")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert not re.search(r"<b>|<i>|<script|src=|<link", page)
    with zipfile.ZipFile(tmp_path / "r.xlsx") as book:
        assert not any(b"<f>" in book.read(name) for name in book.namelist() if name.endswith(".xml"))
    assert delimited([["=1+1", "@x", "-5", "+A1", Number(-2.5)]]) == "'=1+1,'@x,-5,'+A1,-2.5\n"


def test_the_workbook_holds_numbers_and_the_curves_points(report, analysis, tmp_path):
    write_report(report, tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert book["Ranking"]["D2"].value == approx(analysis.fits[0].loglik, rel=1e-14)
    header, *rows = book["Density"].values
    column = header.index("Lognormal")
    time = max(place for place in range(column) if header[place].startswith("Time"))
    assert rows[50][column] == approx(analysis["lognormal"].fit.distribution.pdf(rows[50][time]))


def test_sections_can_be_left_out():
    project = example_project("generator_fans")
    parts = {"methods": False, f"{project.shown}.ranking": False}
    project = changed(project, settings=Settings(MODELS), report=ReportOptions(parts=parts))
    headings = [block.text for block in report_of(project).blocks if isinstance(block, Text)]
    assert "Data" in headings and not {"Methods", "Ranking"} & set(headings)


def test_the_first_page_stands_alone(bbs, tmp_path):
    (path := tmp_path / "runouts.csv").write_text(FILES["runouts_at_limit.csv"])
    assert bbs("fit", path, "--models", "weibull", "--require", "B10=50000", "--report", tmp_path / "r.pdf")[0] == 0
    first = " ".join(pypdf.PdfReader(tmp_path / "r.pdf").pages[0].extract_text().split())
    for part in ("In doubt: 3 units", "B10 life is", "The requirement", "two peaks", "Stress [MPa]", "63.2"):
        assert part in first
    assert "SHA-256" not in first


def test_a_control_character_leaves_the_svg_well_formed(tmp_path):
    export_charts(
        [charts_of(project_of(example("kevlar"), ("weibull",), unit="h\x01"))["density"]], tmp_path / "plot.svg"
    )
    assert "Density" in list(xml.etree.ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())


def test_the_date_stands_before_an_author_who_writes_from_right_to_left():
    project = changed(example_project("kevlar"), settings=Settings(("weibull",)), report=ReportOptions(author="מעבדה"))
    assert re.fullmatch(r"\d{4}-\d\d-\d\d · מעבדה", report_of(project).blocks[1].text)


@pytest.mark.parametrize("name", ["old_faithful", "turbine_wheels", "every kind"])
def test_every_chart_draws_and_exports(name, tmp_path):
    data = every_kind_of_row(example("kevlar").lower) if name == "every kind" else example(name)
    project, cache = project_of(data, ("bbs", "weibull")), Cache()
    charts = [chart for log in (False, True) for chart in charts_of(project, cache, marks=True, log_time=log).values()]
    charts += [
        charts_of(project, cache, ["probability"], paper=paper, rank_bounds=True)["probability"] for paper in PAPERS
    ]
    for chart in charts:
        assert chart.legend and chart.x.low < chart.x.high and chart.y.low < chart.y.high
    export_charts(charts, tmp_path / "all.pdf")
    text = text_of(tmp_path / "all.pdf")
    assert all(chart.title in text for chart in charts)


@pytest.mark.parametrize("paper", PAPERS)
def test_each_model_is_straight_on_its_own_paper(paper):
    chart = charts_of(project_of(example("kevlar"), (paper,)), keys=["probability"], paper=paper)["probability"]
    line = chart.legend[0]
    x, y = chart.x.scale.place(line.x), chart.y.scale.place(line.y)
    assert y == approx(y[0] + (x - x[0]) * (y[-1] - y[0]) / (x[-1] - x[0]), abs=1e-6)


def test_a_probability_near_one_is_not_rounded_to_certainty():
    assert str(Number(0.99999962)) == "0.99999962"


def test_page_one_has_the_logo_the_subset_and_the_parameters(bbs, tmp_path):
    logo = QImage(1200, 300, QImage.Format.Format_RGB32)
    logo.fill("#c03020")
    logo.save(str(tmp_path / "logo.jpg"))
    reports = [tmp_path / f"report{suffix}" for suffix in (".pdf", ".html", ".docx", ".xlsx")]
    arguments = ("--models", "exponential", "--where", "Supplier = Acme", "--logo", tmp_path / "logo.jpg")
    bbs("fit", example_path("simulated_november"), *arguments, *(f"--report={path}" for path in reports))
    first = pypdf.PdfReader(reports[0]).pages[0]
    text = " ".join(first.extract_text().split())
    assert "Only where Supplier = Acme" in text and "The model is Exponential with" in text and "Failed (%)" in text
    assert len(first.images) == 1 and '<img class="logo"' in reports[1].read_text("utf-8")
    assert docx.Document(reports[2]).sections[0].first_page_header._element.xpath(".//pic:pic")
    assert b'descr="Logo"' in zipfile.ZipFile(reports[3]).read("xl/drawings/drawing1.xml")
    assert "cannot be read as a picture" in bbs.refusal("fit", example_path("kevlar"), "--logo", example_path("kevlar"))


def test_a_word_report_has_todays_date_and_room_for_every_word(report, tmp_path):
    write_report(report, path := tmp_path / "report.docx")
    document = docx.Document(path)
    assert abs(document.core_properties.created - datetime.now(UTC)) < timedelta(hours=1)
    for table in document.tables:
        for column in table.columns:
            runs = [run for cell in column.cells for run in cell.paragraphs[0].runs]
            # Calibri's digits are 0.507 em wide, and its letters less on average.
            assert all(
                0.507 * len(word) * run.font.size.pt < column.width.pt for run in runs for word in run.text.split()
            )
