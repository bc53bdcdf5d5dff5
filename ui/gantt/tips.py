"""Tooltips that show names as they are, whatever markup they contain."""

from html import escape


def plain_tip(text: str) -> str:
    """For `setToolTip`, which has no plain-text mode. The first of several lines is bold."""
    if not text:
        return ""
    first, *rest = (escape(line) for line in text.split("\n"))
    lines = [f"<b>{first}</b>", *rest] if rest else [first]
    wrap = "pre-wrap" if max(map(len, text.split("\n"))) > 80 else "pre"
    return f'<p style="white-space:{wrap}">{"<br>".join(lines)}</p>'
