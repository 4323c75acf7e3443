"""A grid of small SVG charts of time against threads, on a logarithmic time axis."""

import math
from collections.abc import Mapping

# For each tool, CPU-seconds by number of threads.
Panel = Mapping[str, Mapping[int, float]]

COLUMNS, WIDTH, HEIGHT = 4, 220, 190
LEFT, TOP, RIGHT, BOTTOM = 52, 26, 12, 36
DECADES = {-3: "1 ms", -2: "10 ms", -1: "0.1 s", 0: "1 s", 1: "10 s"}
LOWEST, HIGHEST = -3.3, 1.5
COLOURS = ("#1b6ca8", "#c4501b")


def text(x: float, y: float, content: str, anchor: str = "middle", colour: str = "#333") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" fill="{colour}">{content}</text>'


def chart(title: str, panel: Panel) -> list[str]:
    counts = sorted({count for times in panel.values() for count in times})

    def x(count: int) -> float:
        share = (count - counts[0]) / max(1, counts[-1] - counts[0])
        return LEFT + share * (WIDTH - LEFT - RIGHT)

    def y(decade: float) -> float:
        return TOP + (HIGHEST - decade) / (HIGHEST - LOWEST) * (HEIGHT - TOP - BOTTOM)

    middle = (LEFT + WIDTH - RIGHT) / 2
    parts = [text(middle, TOP - 8, title), text(middle, HEIGHT - 8, "threads")]
    for decade, label in DECADES.items():
        parts.append(f'<path d="M{LEFT} {y(decade):.0f}H{WIDTH - RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 6, y(decade) + 4, label, "end"))
    parts += [text(x(count), HEIGHT - BOTTOM + 14, str(count)) for count in counts[::2]]
    for colour, times in zip(COLOURS, panel.values(), strict=True):
        points = [(x(count), y(math.log10(times[count]))) for count in sorted(times)]
        line = " ".join(f"{a:.0f},{b:.0f}" for a, b in points)
        parts.append(f'<polyline points="{line}" fill="none" stroke="{colour}"/>')
        parts += [f'<circle cx="{a:.0f}" cy="{b:.0f}" r="2.5" fill="{colour}"/>' for a, b in points]
    return parts


def grid(panels: Mapping[str, Panel]) -> str:
    """Every panel has the same two tools."""
    height = math.ceil(len(panels) / COLUMNS) * HEIGHT + 24
    lines = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{COLUMNS * WIDTH}" height="{height}"'
            ' font-family="sans-serif" font-size="11">'
        ),
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for number, (title, panel) in enumerate(panels.items()):
        row, column = divmod(number, COLUMNS)
        parts = "".join(chart(title, panel))
        lines.append(f'<g transform="translate({column * WIDTH} {row * HEIGHT})">{parts}</g>')
    for number, tool in enumerate(next(iter(panels.values()))):
        lines.append(text(LEFT + 90 * number, height - 8, f"● {tool}", "start", COLOURS[number]))
    return "\n".join([*lines, "</svg>", ""])
