"""Recording a corpus: the script, the takes and their checks."""
