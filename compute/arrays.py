"""Names for the array types that calculations pass around."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Curve = Callable[[Floats], Floats]
"""Something that varies with level: metres above the dip point in, one value a level out."""
