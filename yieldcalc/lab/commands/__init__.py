"""One module for each laboratory command: `fit`, `validate`, `stagnation` and `system`."""
