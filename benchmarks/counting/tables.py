"""Markdown tables, a row at a time."""


def off_by(found: float, truth: float) -> str:
    return f"{found / truth - 1:+.1%}" if truth else "-"


def table(*headings: str) -> None:
    print()
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
