"""Draws speed ratios as an SVG bar chart."""

import math

WIDTH, LEFT, TOP, GAP, BAR = 720, 90, 44, 6, 12
COLOURS = ("#1f5fa8", "#93b8e0")


def bar_chart(ratios: dict[str, tuple[float, ...]], series: tuple[str, ...]) -> str:
    most = math.ceil(max((max(bars) for bars in ratios.values()), default=1))
    row = BAR * len(series) + GAP
    unit, bottom = (WIDTH - LEFT - 50) / most, TOP + row * len(ratios)
    parts = [f'<rect width="{WIDTH}" height="{bottom + 26}" fill="white"/>']

    def text(x: float, y: float, words: str, anchor: str = "start") -> None:
        parts.append(
            f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>'
        )

    def bar(x: float, y: float, width: float, colour: str) -> None:
        parts.append(
            f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.0f}" height="{BAR}" fill="{colour}"/>'
        )

    text(LEFT, 24, "Times as fast as llvmpipe")
    for number, (name, colour) in enumerate(zip(series, COLOURS, strict=False)):
        bar(480 + 110 * number, 14, BAR, colour)
        text(498 + 110 * number, 24, name)
    for tick in range(1, most + 1):
        x, colour = LEFT + tick * unit, "#c33" if tick == 1 else "#e4e4e4"
        parts.append(f'<path d="M{x:.0f} {TOP - 6}V{bottom}" stroke="{colour}"/>')
        text(x, bottom + 16, f"{tick}x", "middle")
    for index, (scene, bars) in enumerate(ratios.items()):
        text(LEFT - 8, TOP + index * row + row / 2 + 1, scene, "end")
        for number, (ratio, colour) in enumerate(zip(bars, COLOURS, strict=False)):
            y = TOP + index * row + number * BAR
            bar(LEFT, y, ratio * unit, colour)
            text(LEFT + ratio * unit + 4, y + 10, f"{ratio:.1f}")
    head = f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 26}" '
    return (
        head
        + 'font-family="sans-serif" font-size="12">\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )
