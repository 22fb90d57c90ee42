"""Recording a run, practising a method, comparing methods and making exercises."""
