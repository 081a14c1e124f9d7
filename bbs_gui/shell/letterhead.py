"""The author, the logo and the page size, which the window remembers from one project to the next."""

from dataclasses import replace

from ..document.project import ReportOptions
from ..widgets.dialogs import preferences

_SIGNATURE = ("author", "logo")


def remember(name: str, value: object) -> None:
    if name in (*_SIGNATURE, "page_size"):
        preferences().setValue(name, value)


def with_letterhead(options: ReportOptions) -> ReportOptions:
    """A report that already has an author or a logo may be someone else's, and is left as it is."""
    if any(getattr(options, name) for name in _SIGNATURE):
        return options
    stored = preferences()
    author, logo = (str(stored.value(name, "")) for name in _SIGNATURE)
    return replace(options, author=author, logo=logo)


def usual_page_size() -> str:
    return str(preferences().value("page_size", ReportOptions.page_size))
