from enum import IntEnum

Regime: type[IntEnum]
Reason: type[IntEnum]
