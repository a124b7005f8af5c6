"""Recording a corpus, from the Corpus page."""
