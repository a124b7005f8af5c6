"""What every front end needs from its first moment: progress, array types and plain records.

It is quick to import. The errors and `Progress` are in `voicebuilder_core` itself.
"""

from voicebuilder_core.arrays import Array, Frames, Samples, Vector
from voicebuilder_core.execution.compiling import announce_compiling
from voicebuilder_core.execution.progress import STOPPED, Step, Task, TimeLeft
from voicebuilder_core.storage.records import to_plain

__all__ = [
    "STOPPED",
    "Array",
    "Frames",
    "Samples",
    "Step",
    "Task",
    "TimeLeft",
    "Vector",
    "announce_compiling",
    "to_plain",
]
