"""What a target can mean, and how a set of symbols is named."""

from ..core.choosing.menus.choices import BACK, BLANK, COMMAND, LEAVE, PHRASE, TARGET, Choice

__all__ = ["BACK", "BLANK", "COMMAND", "LEAVE", "PHRASE", "TARGET", "Choice"]

GROUP, SYMBOL, WORD = "group", "symbol", "word"

SPACE = " "


def of_symbols(symbols: str, weight: float = 1.0) -> Choice:
    """One symbol is written at once; several open as a group."""
    return Choice(SYMBOL if len(symbols) == 1 else GROUP, _label(symbols), symbols, weight)


def _label(symbols: str) -> str:
    runs: list[str] = []
    for symbol in symbols:
        if runs and symbol.isalnum() and ord(symbol) == ord(runs[-1][-1]) + 1:
            runs[-1] += symbol
        else:
            runs.append(symbol)
    parts = [f"{run[0]}–{run[-1]}" if len(run) > 3 else " ".join(run) for run in runs]
    return " ".join("␣" if part == SPACE else part for part in parts)
