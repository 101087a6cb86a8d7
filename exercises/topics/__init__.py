"""The exercises, by group and topic. A topic has the address of its mechanics in `reference_solutions`."""
