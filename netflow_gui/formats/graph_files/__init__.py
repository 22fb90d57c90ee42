"""The files of graph editors and libraries: GraphML and GML."""
