"""Draws the benchmark's chart."""
from html import escape


def bar_chart(title, seconds, highlight):
    """An SVG with a bar for each name in `seconds`."""
    left, width, top, pitch = 250, 400, 44, 30
    longest = max(seconds.values())
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="730" height="{top + pitch * len(seconds) + 8}" '
        'font-family="sans-serif" font-size="14" fill="#222">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        f'<text x="12" y="24" font-weight="bold">{escape(title)}</text>',
    ]
    for index, (name, value) in enumerate(sorted(seconds.items(), key=lambda item: item[1])):
        y, length = top + pitch * index, width * value / longest
        color = "#d9480f" if name.startswith(highlight) else "#868e96"
        parts += [
            f'<text x="{left - 8}" y="{y + 15}" text-anchor="end">{escape(name)}</text>',
            f'<rect x="{left}" y="{y}" width="{length:.1f}" height="20" fill="{color}"/>',
            f'<text x="{left + length + 6:.1f}" y="{y + 15}">{1000 * value:.0f} ms</text>',
        ]
    return "\n".join(parts) + "\n</svg>\n"
