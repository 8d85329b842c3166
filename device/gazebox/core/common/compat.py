"""The one place where CPython with numpy and MicroPython with ulab differ.

The core needs ulab 6.6 or later, for `take`, built with two dimensions, complex numbers and an FFT that
returns one complex array (ULAB_FFT_IS_NUMPY_COMPATIBLE). It also uses `nonzero`, `&` on arrays and `sosfilt`
with `zi`. In float32, ulab's `linalg.inv` refuses a pivot under 1.2e-7, so give every matrix a ridge.
"""

import sys

TYPE_CHECKING = False

if TYPE_CHECKING or sys.implementation.name != "micropython":
    from collections.abc import Callable, Sequence
    from typing import Any, TypeAlias

    import numpy as np

    Array: TypeAlias = np.ndarray[Any, Any]
    Json: TypeAlias = dict[str, Any]
    HAS_NUMPY = True

    def sosfilt(sos: Sequence[Sequence[float]], x: Array, zi: Array) -> tuple[Array, Array]:
        """Cascaded biquads, as in scipy and ulab. Written out because the box does not carry scipy."""
        values = x.tolist()
        state = zi.tolist()
        for section, (b0, b1, b2, _, a1, a2) in enumerate(sos):
            first, second = state[section]
            for index, value in enumerate(values):
                values[index] = out = b0 * value + first
                first = b1 * value - a1 * out + second
                second = b2 * value - a2 * out
            state[section] = first, second
        return np.array(values), np.array(state)

else:
    from ulab import numpy as np
    from ulab import scipy

    HAS_NUMPY = False
    sosfilt = scipy.signal.sosfilt
    Any = Array = Callable = Json = Sequence = object  # MicroPython never evaluates annotations


def shift_in(history: Array, new: Array) -> None:
    """In place, as a Pico may have no gap for a copy. numpy allows the overlap, and ulab copies upward."""
    history[: -len(new)] = history[len(new) :]
    history[-len(new) :] = new


__all__ = ["HAS_NUMPY", "Any", "Array", "Callable", "Json", "Sequence", "np", "shift_in", "sosfilt"]
